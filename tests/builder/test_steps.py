import pytest

from builder.steps import cached_step


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "source"
    (folder / "__pycache__").mkdir(parents=True)
    (folder / "a.txt").write_text("one")
    return folder


def test_a_step_runs_again_only_when_an_input_changes(source, tmp_path):
    runs = []

    def fill(out):
        runs.append(out)
        (out / "runs.txt").write_text(str(len(runs)))

    def step():
        return cached_step("count", [source], fill, tmp_path / "cache")["runs.txt"]

    assert step() == b"1"
    (source / "a.txt").touch()
    (source / "__pycache__" / "a.pyc").write_text("compiled")
    assert step() == b"1"
    (source / "a.txt").write_text("two")
    assert step() == b"2"
    (source / "a.txt").rename(source / "b.txt")
    assert step() == b"3"


def test_a_step_that_fails_half_way_leaves_no_result(source, tmp_path):
    def fail(out):
        (out / "half.txt").write_text("half")
        raise ValueError

    with pytest.raises(ValueError):
        cached_step("step", [source], fail, tmp_path / "cache")
    assert cached_step("step", [source], lambda out: (out / "all").touch(), tmp_path / "cache") == {"all": b""}
