"""The viewing test of Mostafavian's thesis (6.2.2.1), for a line-up of methods. Its state is a list of votes."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from erdlite.evaluate.scores import THESIS_METHODS

#: The sets of methods that can be ranked: a short one, and the thesis's own.
LINEUPS: dict[str, tuple[str, ...]] = {"course": ("bicubic", "nedi", "mis", "fit"), "thesis": THESIS_METHODS}
PICTURES = ("elephant", "flower", "astronaut", "gear", "duck", "camera")


def votes_each(lineup: str) -> int:
    """How many votes it takes to rank one picture."""
    return math.comb(len(LINEUPS[lineup]), 2)


class Vote(NamedTuple):
    picture: str
    left: str
    right: str
    chosen: str


@dataclass
class Contest:
    """The ranking of one picture's enlargements. The winner stays on, and the last one standing takes the next rank."""

    methods: Sequence[str]
    ranked: list[str] = field(default_factory=list)  #: best first
    met: set[str] = field(default_factory=set)  #: the methods that this round has shown
    last: Vote | None = None  #: the latest vote of this round

    @property
    def waiting(self) -> list[str]:
        return [method for method in self.methods if method not in self.ranked and method not in self.met]

    def allows(self, vote: Vote) -> bool:
        pair, staying = {vote.left, vote.right}, {self.last.chosen} if self.last else set()
        return len(pair) == 2 and vote.chosen in pair and pair - set(self.waiting) == staying

    def record(self, vote: Vote) -> None:
        self.met |= {vote.left, vote.right}
        self.last = vote
        if not self.waiting:
            self.ranked.append(vote.chosen)
            self.met, self.last = set(), None
        if len(self.ranked) == len(self.methods) - 1:
            self.ranked += self.waiting

    def next_pair(self, seed: str) -> tuple[str, str]:
        """Who is on the left and the right. Sorting by a hash is a shuffle that a reload will repeat."""
        shuffled = sorted(self.waiting, key=lambda method: hashlib.sha256(f"{seed} {method}".encode()).digest())
        if self.last is None:
            return shuffled[0], shuffled[1]
        winner = self.last.chosen
        return (winner, shuffled[0]) if winner == self.last.left else (shuffled[0], winner)


def replay(votes: Sequence[Sequence[str]], lineup: str) -> dict[str, Contest]:
    """Each picture's contest after these votes."""
    contests = {picture: Contest(LINEUPS[lineup]) for picture in PICTURES}
    for number, vote in enumerate((Vote(*each) for each in votes), 1):
        if vote.picture not in contests or not contests[vote.picture].allows(vote):
            raise ValueError(f"vote {number} is not one that the test could have asked for")
        contests[vote.picture].record(vote)
    return contests


def find_ranks(votes: Sequence[Sequence[str]], lineup: str) -> list[list[int]]:
    """A row for each finished picture, with the rank of each method of the line-up. The best is 1."""
    finished = [contest.ranked for contest in replay(votes, lineup).values() if not contest.waiting]
    return [[ranked.index(method) + 1 for method in LINEUPS[lineup]] for ranked in finished]
