import re

import pytest

from benchmarks.__main__ import main
from benchmarks.common import report


@pytest.mark.parametrize(
    ("part", "row"),
    [
        ("peers", "mis"),
        ("stages", "fit: Rendering"),
        ("content", "a JPEG"),
        ("tracing", "against scale"),
        ("ink", "against its quarter"),
        ("animation", "a photo, spinning"),
        ("triangulation", "against SciPy"),
        ("drawing", "subdivided"),
    ],
)
def test_a_part_prints_its_figures(part, row, capsys):
    main([part, "--quick"])
    assert re.search(rf"{row}.* \d+\.\d\d ×", capsys.readouterr().out)


@pytest.mark.parametrize(("at_least", "verdict"), [(False, "MISSED"), (True, "met")])
def test_a_figure_is_held_against_its_target(at_least, verdict, capsys):
    report("ratio", 3, "×", 2, at_least=at_least)
    assert capsys.readouterr().out.endswith(f"target 2: {verdict}\n")
