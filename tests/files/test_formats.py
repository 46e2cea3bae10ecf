"""The table of image formats."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from erdlite.files.images.formats import FORMATS, WRITABLE
from erdlite.files.images.read import read_image
from erdlite.files.images.write import encode_image
from tests.files.made import logo, saved

OPEN_AND_LIST_MODULES = """
import sys
from erdlite.bridge import session
list(session.open_file(1, sys.stdin.buffer.read()))
print(*(name.removeprefix("erdlite.files.images.") for name in sys.modules))
"""


@pytest.mark.parametrize("image_format", WRITABLE, ids=lambda each: each.name)
def test_every_format_that_is_written_is_recognised_and_read(image_format):
    if image_format.name == "JPEG XL":
        pytest.importorskip("pillow_jxl")
    grey = logo()[..., 1]
    pixels = np.atleast_3d(read_image(encode_image(grey, image_format.extensions[0])).pixels)
    assert np.abs(pixels - grey[..., None].astype(int)).mean() < 2


def test_opening_a_png_in_the_page_imports_no_other_format():
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    command = [sys.executable, "-c", OPEN_AND_LIST_MODULES]
    imported = subprocess.check_output(command, input=saved(logo(), "PNG"), env=environment).decode().split()
    assert {each.reader.partition(":")[0] for each in FORMATS if each.reader}.intersection(imported) == {"png"}
