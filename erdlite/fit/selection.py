"""Choosing among many candidates at once."""

import numpy as np

from erdlite.arrays import Floats, Ints, Mask


def winners(claims: Ints, costs: Floats, size: int) -> Mask:
    """Which candidates are the cheapest to claim everything that they claim. `claims` is (candidates, k).

    No two winners share a claim, so all of them can act in one step.
    """
    rank = np.empty(len(costs), np.intp)
    rank[np.argsort(costs, kind="stable")] = np.arange(len(costs))
    best = np.full(size, len(costs), np.intp)
    for column in claims.T:
        np.minimum.at(best, column, rank)
    won = np.ones(len(costs), np.bool_)
    for column in claims.T:
        won &= best[column] == rank
    return won


def greedy(claims: Ints, costs: Floats, size: int, rounds: int) -> Ints:
    """The winners, then the winners among those who want nothing already taken, and so on."""
    taken = np.zeros(size, np.bool_)
    left = np.arange(len(costs))
    chosen = []
    for _ in range(rounds):
        chosen.append(left[winners(claims[left], costs[left], size)])
        taken[claims[chosen[-1]]] = True
        left = left[~taken[claims[left]].any(axis=1)]
    return np.concatenate(chosen)


def scramble(count: int) -> Floats:
    """Fixed numbers in 0-1 that break ties, so that in a row of equal candidates many win and not just the first."""
    return np.arange(count) * 0.6180339887 % 1
