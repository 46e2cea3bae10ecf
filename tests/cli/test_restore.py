from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from erdlite.cli import main
from erdlite.metrics import pee, psnr

ROWS, COLUMNS = np.indices((40, 48))
CLEAN = ndimage.gaussian_filter(np.where(np.hypot(ROWS - 20, COLUMNS - 24) < 13, 210, 50).astype(np.uint8), 0.8)
NOISY = (CLEAN + np.random.default_rng(0).normal(0, 8, CLEAN.shape)).astype(np.uint8)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Image.fromarray(CLEAN).save("soft.png")
    Image.fromarray(NOISY).save("noisy.png")


def read(name):
    with Image.open(name) as image:
        return np.asarray(image)


def test_denoise_writes_a_cleaner_image_beside_the_input():
    assert main(["denoise", "noisy.png"]) == 0
    assert psnr(CLEAN, read("noisy-denoised.png")) > psnr(CLEAN, NOISY) + 3


def test_noise_factor_one_returns_the_input():
    assert main(["denoise", "noisy.png", "--noise", "1", "-o", "same.png"]) == 0
    np.testing.assert_array_equal(read("same.png"), NOISY)


def test_sharpen_does_a_folder_in_two_processes():
    assert main(["sharpen", ".", "-o", "out", "--jobs", "2"]) == 0
    assert sorted(path.name for path in Path("out").iterdir()) == ["noisy-sharpened.png", "soft-sharpened.png"]
    assert pee(CLEAN, read("out/soft-sharpened.png")) < -3


def test_a_setting_out_of_range_is_refused(capsys):
    assert main(["denoise", "noisy.png", "--noise", "2"]) == 2
    assert "from 0 to 1" in capsys.readouterr().err
