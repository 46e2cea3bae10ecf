"""Lesson 17's viewing test: the contest, the t-test, and the files of votes."""

import csv
import io
import itertools
import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from builder.lessons.lesson import read_lesson
from builder.paths import SITE
from erdlite import ErdliteError
from figures.serve import lesson_module

SOURCES = read_lesson(SITE / "lessons" / "judging").sources
voting, ballots, significance = (lesson_module(SOURCES, name) for name in ("voting", "ballots", "significance"))
FIXTURES = Path(__file__).with_name("fixtures")
VERSION_1 = (FIXTURES / "votes-1.csv").read_bytes().decode()
VERSION_2 = (FIXTURES / "votes-2.csv").read_bytes().decode()
FOUR = voting.LINEUPS["course"]


def vote_by(taste, pictures=1, viewer="v1"):
    """The votes of a viewer who always prefers the method that comes earlier in `taste`."""
    votes = []
    for picture in voting.PICTURES[:pictures]:
        while (contest := voting.replay(votes, "thesis" if len(taste) == 6 else "course")[picture]).waiting:
            pair = contest.next_pair(f"{viewer} {len(votes)}")
            votes.append((picture, *pair, min(pair, key=taste.index)))
    return votes


@pytest.mark.parametrize(("lineup", "choices", "stride"), [("course", 6, 1), ("thesis", 15, 29)])
def test_the_contest_recovers_every_taste(lineup, choices, stride):
    methods = voting.LINEUPS[lineup]
    for taste in list(itertools.permutations(methods))[::stride]:
        votes = vote_by(taste)
        assert len(votes) == voting.votes_each(lineup) == choices
        assert voting.find_ranks(votes, lineup) == [[taste.index(method) + 1 for method in methods]]
        assert voting.find_ranks(votes[:-1], lineup) == []


def test_any_two_methods_can_open_on_either_side():
    assert len({voting.Contest(FOUR).next_pair(f"v{viewer}") for viewer in range(200)}) == 12


@pytest.mark.parametrize("pairs", [2, 3, 6, 30, 400])
def test_the_t_test_matches_scipy(pairs):
    rng = np.random.default_rng(pairs)
    for lead in (0, 0.3, -2):
        first, second = rng.normal(lead, 1, pairs), rng.normal(0, 1, pairs)
        ours, theirs = significance.paired_t_test(first - second), stats.ttest_rel(first, second)
        assert ours.t == pytest.approx(theirs.statistic)
        assert ours.p == pytest.approx(theirs.pvalue, abs=1e-5)
    t = np.linspace(-6, 6, 25)
    np.testing.assert_allclose(significance.density(t, pairs - 1), stats.t.pdf(t, pairs - 1))


@pytest.mark.parametrize("differences", [[2], [1, 1, 1], [0, 0]])
def test_differences_with_no_spread_give_no_verdict(differences):
    assert significance.paired_t_test(differences).p is None


def test_version_1_is_read_as_the_four_methods():
    ballot = ballots.read_ballot(VERSION_1)
    assert ballot.name == '=Viewer "É", 1'
    assert voting.find_ranks(ballot.votes, ballot.lineup) == [[4, 3, 2, 1], [3, 2, 4, 1]]
    assert ballots.read_ballot(ballots.write_ballot(ballot)) == ballot


def test_version_2_is_read_and_written():
    ballot = ballots.read_ballot(VERSION_2)
    assert voting.find_ranks(ballot.votes, ballot.lineup) == [[6, 5, 4, 3, 2, 1]]
    assert ballots.write_ballot(ballot) == VERSION_2


def test_votes_kept_in_version_1_of_the_progress_are_exported():
    kept = json.loads((FIXTURES / "progress-votes-1.json").read_text("utf-8"))["lessons"]["judging"]["kept"]
    exported = lesson_module(SOURCES, "compute").your_ranks(**kept)["csv"]
    assert ballots.read_ballot(exported) == ballots.read_ballot(VERSION_1)


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@A1", "\t=1", "a,b;c", 'a"\nb', "'tis", "<b>**x**", "名", ""])
def test_a_name_stays_text(name):
    text = ballots.write_ballot(ballots.Ballot("v1", name, vote_by(FOUR), "course"))
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in csv.reader(io.StringIO(text)) for cell in row)
    assert ballots.read_ballot(text).name == name


@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_spreadsheet_may_save_the_file_again(delimiter):
    file, rows = io.StringIO(), csv.reader(io.StringIO(VERSION_1[1:]))
    csv.writer(file, delimiter=delimiter, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows([*rows, [""] * 8])
    assert ballots.read_ballot(file.getvalue()) == ballots.read_ballot(VERSION_1)


LINES = VERSION_1.splitlines(keepends=True)
WRONG_FILES = {
    "is empty": "\n",
    "not a file of votes": "\ufffdPNG\r\n\x1a\n\0\0",
    "those come from": '{"format": "erdlite-course-progress"}',
    "holds no votes": LINES[0],
    "newer version": VERSION_1.replace("erdlite-votes,1", "erdlite-votes,3"),
    "known line-up": VERSION_2.replace("thesis", "other"),
    "unknown format": VERSION_1.replace("erdlite-votes", "other"),
    'vote 13 has nothing under "chosen"': VERSION_1.rpartition(",")[0],
    "vote 7 is not one": "".join(LINES[:7] + LINES[6:]),
    "vote 1 is not one": VERSION_1.replace("elephant", "walrus"),
    "several viewers": VERSION_1 + LINES[1].replace(",v1,", ",v2,"),
    "no finished picture": "".join(LINES[:4]),
}


@pytest.mark.parametrize("words", WRONG_FILES)
def test_a_wrong_file_is_told_why(words):
    with pytest.raises(ErdliteError, match=words):
        ballots.read_ballot(WRONG_FILES[words])


def test_a_class_counts_each_viewer_once_and_names_what_it_left_out():
    def file(viewer, pictures):
        return ballots.write_ballot(ballots.Ballot(viewer, "", vote_by(FOUR, pictures, viewer), "course"))

    files = [
        ("late.csv", file("v1", 3)),
        ("notes.txt", "hello"),
        ("early.csv", file("v1", 1)),
        ("b.csv", file("v2", 2)),
        ("six.csv", VERSION_2),
    ]
    counted, problems = ballots.pool(files, "course")
    assert [(ballot.viewer, len(ballot.votes)) for ballot in counted] == [("v1", 18), ("v2", 12)]
    assert problems[0].startswith("notes.txt is not a file of votes")
    assert problems[1].startswith("early.csv is from the same viewer as late.csv")
    assert problems[2].startswith("six.csv ranks the other set of methods")
    assert [ballot.lineup for ballot in ballots.pool(files, "thesis")[0]] == ["thesis"]
