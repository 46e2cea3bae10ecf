import csv
import io
from pathlib import Path

from playwright.sync_api import expect

VERSION_1 = Path(__file__).parents[2] / "figures" / "fixtures" / "votes-1.csv"


def same_score(figure):
    figure.slide("PSNR", 30)
    figure.reads("Darker 30.0, Shifted 30.0, Noisy 30.0, Blurred 30.0, Blotted 30.0")


def shift_or_blur(figure):
    sharp, soft = figure.numbers("pixels: # dB Blurred over 6.0 pixels: # dB")
    assert soft > sharp
    figure.drag("Top of the blur", (6, 200))
    figure.reads(f"Blurred over 12.0 pixels: {sharp} dB")


def windows(figure):
    noisy = figure.number("all the windows: #")
    assert figure.number("this window: #") < noisy
    figure.choose("Blotted")
    figure.reads("this window: 1.00")
    assert figure.number("all the windows: #") > noisy + 0.2
    figure.drag("Window", (47, 28))
    assert figure.number("this window: #") < 0.2


def fool_pee(figure):
    assert figure.number("PEE is #") > 20
    figure.slide("Blur", 0)
    figure.toggle("Upside down")
    figure.reads("PEE is 0.0%")
    assert figure.number("edge error of #") > 150


def blind_test(figure):
    figure.press("Right is better")
    figure.press("Undo")
    figure.reads("Picture 1 of 6, choice 1 of 6")
    figure.press("Left is better", times=6)
    figure.page.get_by_role("button", name="Reset", exact=True).click()
    figure.settle()
    figure.reads("Picture 2 of 6, choice 1 of 6")
    figure.choose("The thesis's six")
    figure.press("Left is better")
    figure.reads("Picture 1 of 6, choice 2 of 15")
    figure.choose("Four")
    figure.reads("Picture 2 of 6, choice 1 of 6")
    with figure.page.context.new_page() as again:  # loaded afresh, and kept waiting for its Python
        again.route("**/assets/worker.js*", lambda route: route.fulfill(body="", content_type="text/javascript"))
        again.goto(figure.page.url)
        expect(again.locator("[data-figure=blind_test] .readout")).to_contain_text("Your 6 votes are safe")


def luck(figure):
    figure.reads("t = 1.27, p = 0.259")  # as scipy.stats.ttest_1samp gives
    figure.slide("Pictures like these", 4)
    figure.reads("unlikely to be luck")


def your_ranks(figure):
    ranks = figure.numbers("over 1 picture: Bicubic #, NEDI #, MIS #, Fit #")
    assert sorted(ranks) == [1, 2, 3, 4]
    figure.element.get_by_label("Your name").fill("=1+1")
    with figure.page.expect_download() as saved:
        figure.press("Export my votes")
    rows = list(csv.DictReader(io.StringIO(saved.value.path().read_text("utf-8-sig"))))
    assert [(row["name"], row["chosen"]) for row in rows] == [("'=1+1", row["left"]) for row in rows]
    assert len(rows) == 6
    assert ranks[["bicubic", "nedi", "mis", "fit"].index(rows[2]["chosen"])] == 1


def scoreboard(figure):
    figure.reads("MIS by SSIM")
    before = figure.element.get_by_role("table").text_content()
    figure.picture("flower")
    assert figure.element.get_by_role("table").text_content() != before


def parting(figure):
    figure.reads("Bicubic, Nearest, Moved")
    figure.slide("Moved by", 1)
    figure.reads("Moved, Nearest")


def whole_class(figure):
    first = VERSION_1.read_bytes()
    second = first.replace(b",v1,", b",v2,").replace(b"=Viewer", b"<b>**B**</b>")
    second = second.replace(b"mis", b"?").replace(b"fit", b"mis").replace(b"?", b"fit")
    files = {"a.csv": first, "b.csv": second, "copy.csv": first, "<i>photo.csv": b"\x89PNG\r\n"}
    figure.upload(
        "Open files", [{"name": name, "mimeType": "text/csv", "buffer": data} for name, data in files.items()]
    )
    figure.reads("over 2 viewers: Bicubic 3.50, NEDI 2.50, MIS 2.00, Fit 2.00")
    figure.reads("MIS against Bicubic: t = -1.50, p = 0.374")
    for words in ["<b>**B**</b>", "a.csv is from the same viewer as copy.csv", "<i>photo.csv is not a file of votes"]:
        expect(figure.element.get_by_role("list", name="Files")).to_contain_text(words)
    figure.choose("The thesis's six")
    figure.upload("Open files", VERSION_1.with_name("votes-2.csv"))
    figure.reads("Bilinear 6.00, Bicubic 5.00, DCCI 4.00, NEDI 3.00, SRCNN 2.00, MIS 1.00")
