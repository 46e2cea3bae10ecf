import base64
import csv
import io
import json
import os
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from skimage import data

from erdlite.cli import main

PHOTO = data.astronaut()[340:388, 130:178]
COLUMNS = ["image", "method", "factor", "density", "vertices", "psnr", "ssim", "pee", "edge_error", "seconds"]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.elements, self.texts = [], []
        self.feed(Path(path).read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.texts.append(data)

    def find(self, tag):
        return [attributes for name, attributes in self.elements if name == tag]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()
    Image.fromarray(PHOTO).save("in/a.png")
    Image.fromarray(PHOTO[::-1, :40, 0].astype(np.uint16) * 257).save("in/b.png")
    Path("in/notes.txt").write_text("not an image")


def evaluate(line):
    return main(["evaluate", *line.split()])


def read_csv(path):
    with Path(path).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_thesis_names_its_six_methods():
    assert evaluate("in/a.png -k 2 -m thesis,lanczos,srcnn -o s.csv") == 0
    methods = [row["method"] for row in read_csv("s.csv")]
    assert methods == ["bilinear", "bicubic", "dcci", "nedi", "srcnn", "mis", "lanczos"]


def test_table_csv_and_json_tell_the_same_scores(capsys):
    assert evaluate("in -k 2 -m nearest,dcci -o s.csv -o s.json") == 0
    rows, document = read_csv("s.csv"), json.loads(Path("s.json").read_text())
    assert document["version"] == 1
    assert list(rows[0]) == list(document["scores"][0]) == COLUMNS
    assert [row["image"] + " " + row["method"] for row in rows] == [
        f"{image}.png {method}" for image in "ab" for method in ("nearest", "dcci")
    ]
    scores = [float(row["psnr"]) for row in rows]
    assert scores == [score["psnr"] for score in document["scores"]]
    assert document["means"][1]["psnr"] == pytest.approx((scores[1] + scores[3]) / 2)
    assert capsys.readouterr().out.splitlines()[-1].split()[:2] == ["dcci", f"{document['means'][1]['psnr']:.2f}"]


def test_options_make_trials_of_their_own(capsys):
    assert evaluate("in/a.png --grey -m canny-sobel:zigzag=off -m canny-sobel,ccem:balance=2 --format json") == 0
    off, on, ccem = json.loads(capsys.readouterr().out)["scores"]
    assert (off["method"], ccem["method"]) == ("canny-sobel:zigzag=off", "ccem:balance=2")
    assert off["psnr"] != on["psnr"]


def test_a_perfect_score_is_valid_json(capsys):
    assert evaluate("in/a.png -k 1 -m nearest --format json") == 0
    assert json.loads(capsys.readouterr().out)["means"][0]["psnr"] is None


def test_the_report_holds_its_own_crops():
    assert evaluate("in/a.png -m nearest,bicubic -o r.html") == 0
    sources = [image["src"].removeprefix("data:image/png;base64,") for image in Page("r.html").find("img")]
    truth, small, nearest, bicubic = (np.asarray(Image.open(io.BytesIO(base64.b64decode(each)))) for each in sources)
    np.testing.assert_array_equal(truth, PHOTO)
    np.testing.assert_array_equal(small, nearest)
    assert (bicubic != nearest).any()


def test_the_plot_rises_with_density():
    assert evaluate("in -m mgh,ed --density 16%,0.01,4% -o r.html") == 0
    lines = [line["points"].replace(",", " ").split() for line in Page("r.html").find("polyline")]
    points = np.array(lines, float).reshape(2, 3, 2)
    np.testing.assert_allclose(points[:, 1, 0], points[:, ::2, 0].mean(axis=1))  # the axis is logarithmic
    assert (np.diff(points[..., 1]) < 0).all()


@pytest.mark.skipif(os.name == "nt", reason="Windows allows no such names")
@pytest.mark.parametrize("start", ["=1+1", "+1", "-1", "@A1", "\t=1", "\uff1d1", '<b id="x">&amp;', "a,\n\x1b[2J"])
def test_a_files_name_stays_text(start, capsys):
    name = f"{start}.png"
    Path("in/a.png").rename(Path("in", name))
    Path("in/b.png").unlink()
    assert evaluate("in -m nearest -o s.csv -o s.json -o r.html") == 0
    assert read_csv("s.csv")[0]["image"] == (name if start[0] in "<a" else "'" + name)
    assert json.loads(Path("s.json").read_text())["scores"][0]["image"] == name
    assert name in Page("r.html").texts
    assert not any("id" in attributes for _, attributes in Page("r.html").elements)
    assert "\x1b" not in capsys.readouterr().out


def test_bad_images_are_named_and_the_rest_are_scored(capsys):
    Path("in/broken.png").write_bytes(Path("in/a.png").read_bytes()[:200])
    Image.new("L", (3, 3)).save("in/dot.png")
    assert evaluate("in -m bicubic -o s.csv") == 1
    broken, dot, total = capsys.readouterr().err.splitlines()
    assert broken.count("broken.png") == 1
    assert "dot.png: an image of 3×3 pixels is too small" in dot
    assert "2 of 4" in total
    assert [row["image"] for row in read_csv("s.csv")] == ["a.png", "b.png"]


def test_an_output_is_replaced_only_by_force():
    Path("s.csv").write_text("mine")
    assert evaluate("in -m nearest -o s.csv") == 1
    assert Path("s.csv").read_text() == "mine"
    assert evaluate("in -m nearest -o s.csv --force") == 0
    assert len(read_csv("s.csv")) == 2


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-m bicubik", "did you mean 'bicubic'"),
        ("-m ccem:balance", "OPTION=VALUE"),
        ("-m ccem:colour=1", "no option 'colour'"),
        ("-m canny-sobel:zigzag=maybe", "true or false"),
        ("-k 0.5", "at least 1"),
        ("-m nedi --density 1%", "makes no mesh"),
        ("-m mgh:points=50 --density 1%", "its own size"),
        ("--density lots", "density must be"),
        ("-o scores.xlsx", ".csv"),
    ],
)
def test_a_mistyped_command_says_why(flags, cause, capsys):
    assert evaluate(f"in {flags}") == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_compare_writes_the_inverted_absolute_difference(command, dtype):
    Image.fromarray(np.array([[10, 200, 7]], dtype)).save("truth.png")
    Image.fromarray(np.array([[30, 100, 7]], dtype)).save("result.png")
    assert command("compare truth.png result.png psnr --error-image error.png").code == 0
    assert (np.iinfo(dtype).max - np.asarray(Image.open("error.png"))).tolist() == [[20, 100, 0]]
    assert "exists" in command("compare truth.png result.png psnr --error-image error.png").err
