"""One viewer's votes as a CSV file, and a class's files pooled."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from erdlite.errors import ErdliteError
from erdlite.evaluate.tables import inert

from .voting import LINEUPS, Vote, find_ranks, votes_each

FORMAT, VERSION = "erdlite-votes", 2
COLUMNS = ["format", "version", "viewer", "name", *Vote._fields, "lineup"]
LONGEST = 50_000  #: characters; a whole test takes at most about 8,000


@dataclass(frozen=True)
class Ballot:
    viewer: str  #: a random word that tells two viewers apart, whatever their names
    name: str
    votes: Sequence[Sequence[str]]
    lineup: str  #: a key of `LINEUPS`


def write_ballot(ballot: Ballot) -> str:
    """A row for each vote. The byte-order mark tells a spreadsheet that names are in UTF-8."""
    file = io.StringIO()
    rows = ([FORMAT, VERSION, inert(ballot.viewer), inert(ballot.name), *vote, ballot.lineup] for vote in ballot.votes)
    csv.writer(file).writerows([COLUMNS, *rows])
    return "\ufeff" + file.getvalue()


def read_ballot(text: str) -> Ballot:
    """Read a file, even if a spreadsheet has saved it again. An error's message completes "The file ..."."""
    rows = _read_rows(text)
    if not rows:
        raise ErdliteError("holds no votes")
    version = rows[0].get("version", "")
    if version.isascii() and version.isdigit() and float(version) > VERSION:
        raise ErdliteError("comes from a newer version of the course")
    for number, row in enumerate(rows, 1):
        if row.get("version") == "1":  # which had only one line-up
            row.update(version=str(VERSION), lineup="course")
        lacking = [column for column in COLUMNS if column != "name" and not row.get(column)]
        if lacking:
            raise ErdliteError(f'is damaged: vote {number} has nothing under "{lacking[0]}"')
        if (row["format"], row["version"]) != (FORMAT, str(VERSION)):
            raise ErdliteError(f"is damaged: vote {number} has an unknown format or version")
    if len({row["viewer"] for row in rows}) > 1:
        raise ErdliteError("holds the votes of several viewers: open each viewer's own file")
    lineup = rows[0]["lineup"]
    if lineup not in LINEUPS or any(row["lineup"] != lineup for row in rows):
        raise ErdliteError("is damaged: its votes do not name one known line-up of methods")
    votes = [Vote(*(row[column] for column in Vote._fields)) for row in rows]
    try:
        finished = find_ranks(votes, lineup)
    except ValueError as error:
        raise ErdliteError(f"is damaged: {error}") from None
    if not finished:
        raise ErdliteError(f"has no finished picture, which takes {votes_each(lineup)} votes")
    name = rows[0].get("name", "")
    return Ballot(rows[0]["viewer"], name[1:] if inert(name[1:]) == name else name, votes, lineup)


def _read_rows(text: str) -> list[dict[str, str]]:
    text = text.removeprefix("\ufeff")
    if not text.strip():
        raise ErdliteError("is empty")
    for delimiter in ",;\t" if len(text) <= LONGEST else "":
        try:
            heading, *rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
        except csv.Error:
            continue
        if heading[:2] == COLUMNS[:2]:
            return [dict(zip(heading, row, strict=False)) for row in rows if any(row)]
    raise ErdliteError('is not a file of votes: those come from "Export my votes"')


def pool(files: Iterable[Sequence[str]], lineup: str) -> tuple[list[Ballot], list[str]]:
    """From each file's name and text: one ballot for each viewer, and a sentence on each file that was left out."""
    counted: dict[str, tuple[str, Ballot]] = {}
    problems = []
    for file, text in files:
        try:
            ballot = read_ballot(text)
        except ErdliteError as error:
            problems.append(f"{file} {error}.")
            continue
        if ballot.lineup != lineup:
            problems.append(f"{file} ranks the other set of methods. Switch to that set to count it.")
            continue
        kept = file, ballot
        if ballot.viewer in counted:
            dropped, kept = sorted([counted[ballot.viewer], kept], key=lambda each: len(each[1].votes))
            problems.append(f"{dropped[0]} is from the same viewer as {kept[0]}, who counts only once.")
        counted[ballot.viewer] = kept
    return [ballot for _, ballot in counted.values()], problems
