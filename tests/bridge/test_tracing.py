"""What the studio gets for its Trace view."""

import json

import numpy as np
import pytest

from erdlite.bridge import document, session
from erdlite.steps import drain
from tests.pictures import encoded
from tests.vector.drawings import BLUE, RED, WHITE, box, disc, painted
from tests.vector.test_ink import WRITING, photographed

MARKS = painted((40, 24), WHITE, (disc(11 + 12j, 7), RED), (box(24, 6, 34, 16), BLUE))
FIT = {"method": "fit", "options": {}}


def test_the_reply_has_the_swatches_the_size_and_what_is_ruled_out(open_file):
    key, _ = open_file(encoded(MARKS))
    options = {"inks": 2, "background": False, "trim": True, "width": "15cm", "recolour": "#143cc8=black"}
    reply = json.loads(json.dumps(drain(session.trace(key, options, "a"))))
    swatches = [(each["found"], each["shown"], each["background"]) for each in reply["swatches"]]
    assert swatches == [("#ffffff", None, True), ("#c81e28", "#c81e28", False), ("#143cc8", "#000000", False)]
    assert reply["swatches"][2]["share"] == pytest.approx(100 / 960, abs=0.002)
    page = {
        "box": pytest.approx([4, 5, 30, 14], abs=0.03),
        "width": 150,
        "height": pytest.approx(70, abs=0.2),
        "unit": "mm",
    }
    assert (reply["page"], reply["ruledOut"], reply["summary"]) == (page, {"gradients": "inks"}, "2 shapes, 8 segments")
    assert drain(session.trace(key, options, "a", "dxf"))["file"].count(b"LWPOLYLINE") == 2
    assert b'width="4mm"' in drain(session.trace(key, {"dpi": 254}, "a", "svg"))["file"]
    empty = drain(session.trace(key, {"colours": 1, "background": False}, "a", "svg"))
    assert "empty" in empty["notes"][0]


def test_one_analysis_serves_both_views_and_its_options_are_honoured(open_file, monkeypatch):
    analysed, analyse = [], document.analyse

    def spy(picture, provenance, *overrides):
        analysed.append(overrides)
        return (yield from analyse(picture, provenance, *overrides))

    monkeypatch.setattr(document, "analyse", spy)
    key, _ = open_file(encoded(MARKS, "JPEG", quality=60))
    assert "JPEG" in drain(session.trace(key, {}, "a"))["findings"][0]
    assert "JPEG" in drain(session.prepare(key, FIT))["findings"][0]
    assert drain(session.trace(key, {"restore": "off"}, "a"))["findings"] == []
    assert "poster" in drain(session.trace(key, {"content": "photo"}, "a"))["notes"][0]
    assert analysed == [("auto", "auto"), ("auto", "off"), ("photo", "auto")]


def test_a_page_is_traced_as_ink_and_only_suggested_for_scaling(open_file):
    key, _ = open_file(encoded(np.array(photographed(WRITING))[:64, 30:94]))
    assert drain(session.trace(key, {}, "a"))["content"] == "ink"
    assert drain(session.prepare(key, {"method": "fit", "options": {"effort": 1}}))["suggested"] == {"content": "ink"}


def test_an_image_that_is_large_for_a_browser_is_traced_reduced(open_file, monkeypatch):
    monkeypatch.setattr("erdlite.bridge.tracing.WHOLE_PIXELS", 300)
    reply = drain(session.trace(open_file(encoded(MARKS))[0], {"trim": True}, "a"))
    assert "1/2 of its size" in reply["notes"][0]
    assert reply["page"]["box"] == pytest.approx([4, 5, 30, 14], abs=0.2)
