import numpy as np
import pytest
from PIL import Image
from scipy import fft
from skimage import data

import erdlite
from erdlite.analysis.stages import analyse
from erdlite.files.images.read import read_image
from erdlite.fit import mosaic
from erdlite.metrics import psnr
from erdlite.provenance import Provenance
from erdlite.restore import dct
from erdlite.restore.evidence.jpeg_estimation import nearest_quality
from erdlite.restore.planes import as_planes
from erdlite.restore.quantisation import Intervals
from erdlite.restore.subsampling import DECODERS, Subsampling
from erdlite.steps import drain
from tests.restore.worn import SMALL, TRUTH, names, picture, saved, wears

PHOTO = Image.fromarray(data.astronaut()).reduce(4)


def stated(image):
    tables = tuple(tuple(image.quantization[layer[3]]) for layer in image.layer)
    return Provenance("JPEG", True, False, tables, tuple(layer[1:3] for layer in image.layer))


def test_the_transform_is_scipys():
    planes = np.random.default_rng(0).normal(size=(2, 16, 24)).astype(np.float32)
    assert np.allclose(dct.dct(planes)[1, 8:, 16:], fft.dctn(planes[1, 8:, 16:], norm="ortho"), atol=1e-5)
    assert np.allclose(dct.idct(dct.dct(planes)), planes, atol=1e-5)


@pytest.mark.parametrize("quality", [8, 50, 93])
def test_the_tables_are_libjpegs(quality):
    tables = saved(SMALL, "JPEG", quality=quality).quantization
    assert [dct.steps_at(quality, table).ravel().tolist() for table in (dct.LUMA_STEPS, dct.CHROMA_STEPS)] == [
        list(tables[0]),
        list(tables[1]),
    ]


@pytest.mark.parametrize("decoder", DECODERS)
@pytest.mark.parametrize("factors", [(2, 2), (2, 1), (1, 2), (4, 1)])
def test_chroma_samples_are_recovered_from_any_decoder(decoder, factors):
    samples, subsampling = np.random.default_rng(0).normal(size=(2, 8, 16)), Subsampling(*factors, decoder)
    assert np.allclose(subsampling.recover(subsampling.enlarge(samples)), samples, atol=1e-5)


@pytest.mark.parametrize(("quality", "halved", "crop"), [(30, 2, 0), (75, 0, 0), (85, 1, 0), (60, 2, 5)])
def test_the_coding_is_found_from_the_pixels(quality, halved, crop):
    image = saved(SMALL, "JPEG", quality=quality, subsampling=halved, progressive=True)
    coding = wears(image.crop((crop, crop, 96, 48)))[0].coding
    assert coding.tables == stated(image).jpeg_tables
    assert (coding.subsampling.across, coding.subsampling.down) == stated(image).jpeg_sampling[0]
    assert not (np.add(coding.origin, crop) % coding.unit).any()


def test_an_encoders_own_table_is_found_from_the_pixels():
    table = (6 + 2 * np.add.outer(np.arange(8), np.arange(8))).ravel()
    found = np.array(wears(saved(PHOTO.convert("L"), "JPEG", qtables=[table.tolist()]))[0].coding.tables[0])
    assert np.mean(found == table) > 0.5


def test_the_original_lies_in_the_intervals_though_ripples_were_clipped():
    original = SMALL.convert("L").point(lambda level: 255 * (level > 128))
    image = saved(original, "JPEG", quality=60)
    intervals = Intervals(as_planes(picture(image)), wears(image, stated(image))[0].coding)
    (true,), (centres,), (steps,) = intervals.analyse(as_planes(picture(original))), intervals.centres, intervals.steps
    assert np.mean(np.abs(true - centres) <= steps / 2 + 0.5) > 0.99


def test_a_file_is_not_believed_once_its_pixels_have_been_resized():
    image = saved(PHOTO, "JPEG", quality=70)
    assert "jpeg" not in names(image.resize((117, 117)), stated(image))


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_turned_file_keeps_its_grid(orientation, tmp_path):
    exif = Image.Exif()
    exif[0x0112] = orientation
    PHOTO.crop((0, 0, 91, 70)).save(tmp_path / "a.jpg", quality=70, subsampling=1, exif=exif)
    raster = read_image(tmp_path / "a.jpg")
    pixels = np.asarray(raster.pixels, np.float32)
    coding = drain(analyse(pixels, raster.metadata.provenance)).regions[0].history.degradations[0].coding
    assert all(np.median(errors) < 0.6 for errors in Intervals(as_planes(pixels), coding).errors)


def test_a_drawing_is_restored_in_one_piece_or_in_tiles(monkeypatch):
    image = saved(SMALL, "JPEG", quality=60)
    cubic = psnr(TRUTH, np.asarray(erdlite.scale(image, 4, method="bicubic")))
    assert psnr(TRUTH, np.asarray(erdlite.scale(image, 4))) > cubic + 8
    monkeypatch.setattr(mosaic, "SIDE", 50)
    assert psnr(TRUTH, np.asarray(erdlite.scale(image, 4))) > cubic + 8


def test_a_photo_loses_its_blocks_and_beats_bicubic():
    truth = data.astronaut()[:256, 96:352]
    image = saved(Image.fromarray(truth).reduce(2), "JPEG", quality=40)
    ours, cubic = (np.asarray(erdlite.scale(image, 2, method=method)) for method in ("fit", "bicubic"))

    def blockiness(result):
        steps = np.minimum(np.abs(np.diff(result.astype(float), axis=1)), 8).mean(axis=(0, 2))
        return steps[15::16].mean() / steps[7::16].mean()

    assert psnr(truth, ours) > psnr(truth, cubic) + 0.3
    assert blockiness(ours) - 1 < 0.7 * (blockiness(cubic) - 1)


@pytest.mark.parametrize(("first", "second"), [(40, 75), (60, 85), (75, 92)])
def test_a_coarser_coding_is_found_under_the_files_own(first, second):
    image = saved(saved(PHOTO, "JPEG", quality=first), "JPEG", quality=second)
    wear = wears(image, stated(image))[0]
    assert wear.note.endswith("saved again)")
    assert nearest_quality(wear.coding.tables[0]) == pytest.approx(first, abs=3)


@pytest.mark.parametrize("quality", [30, 75, 85, 92, 100])
@pytest.mark.parametrize("source", [SMALL, PHOTO], ids=["drawing", "photo"])
def test_a_picture_that_was_saved_once_keeps_its_files_coding(source, quality):
    image = saved(source, "JPEG", quality=quality)
    assert wears(image, stated(image))[0].coding.tables == stated(image).jpeg_tables
