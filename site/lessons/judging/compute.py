"""Lesson 17's figures. Each function's defaults are where its figure starts."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np
from PIL import Image

import erdlite
from erdlite.arrays import Array, Floats
from erdlite.edges.gradients import sobel
from erdlite.metrics import edge_error, pee, psnr, ssim
from figures import load_original, load_picture, to_image

from .ballots import Ballot, pool, write_ballot
from .damage import DAMAGES, spoil, spoil_to
from .significance import density, paired_t_test
from .voting import LINEUPS, PICTURES, find_ranks, replay, votes_each

Rows = Sequence[Sequence[str]]

SIDE = 96
DARK, LIGHT = 40, 200
WINDOW = 11  #: the side of SSIM's window


def same_score(image: str = "camera", decibels: float = 23) -> dict[str, object]:
    truth = load_picture(image, SIDE, grey=True)
    spoilt = {damage: spoil_to(truth, damage, decibels) for damage in DAMAGES}
    return {
        "truth": to_image(truth),
        "spoilt": {damage: to_image(255 * picture) for damage, picture in spoilt.items()},
        "scores": {damage: psnr(truth / 255, picture) for damage, picture in spoilt.items()},
    }


def shift_or_blur(shift: float = 1, width: float = 6) -> dict[str, object]:
    x = (np.arange(2400) + 0.5) / 100 - 12
    truth = np.where(x < 0, DARK, LIGHT)
    rivals = {"sharp": np.where(x < shift, DARK, LIGHT), "soft": np.interp(x, (-width / 2, width / 2), (DARK, LIGHT))}
    return {
        "strips": {name: to_image(values[None, ::4]) for name, values in rivals.items()},
        "scores": {name: psnr(truth[None] / 255, values[None] / 255) for name, values in rivals.items()},
    }


@lru_cache(maxsize=8)
def _spoilt(image: str, damage: str) -> tuple[Floats, Floats, float]:
    truth = load_picture(image, SIDE, grey=True)
    result = spoil_to(truth, damage, 23)
    return truth / 255, result, ssim(truth / 255, result)


def windows(image: str = "camera", damage: str = "noise", corner: Sequence[int] = (76, 8)) -> dict[str, object]:
    (truth, result, whole), (left, top) = _spoilt(image, damage), corner
    window = slice(top, top + WINDOW), slice(left, left + WINDOW)
    return {
        "truth": to_image(255 * truth),
        "result": to_image(255 * result),
        "here": ssim(truth[window], result[window]),
        "whole": whole,
    }


def fool_pee(image: str = "camera", blur: float = 1, noise: float = 0, upturned: bool = False) -> dict[str, object]:
    truth = load_picture(image, SIDE, grey=True) / 255
    result = spoil(255 * spoil(255 * truth, "blur", blur / 8), "noise", noise / 60)[:: -1 if upturned else 1]
    return {
        "result": to_image(255 * result),
        "edges": [to_image(4 * sobel(255 * picture[..., 0]).magnitude) for picture in (truth, result)],
        "pee": pee(truth, result),
        "placed": edge_error(truth, result),
    }


@lru_cache(maxsize=32)
def _enlarge(image: str, method: str) -> Array:
    return erdlite.scale(load_picture(image, SIDE).astype(np.uint8), 4, method=method)


def blind_test(
    votes: Rows = (), thesis_votes: Rows = (), lineup: str = "course", viewer: str = ""
) -> dict[str, object]:
    """Each line-up has its own list of votes, so that switching between them loses none."""
    votes = thesis_votes if lineup == "thesis" else votes
    unfinished = [(picture, contest) for picture, contest in replay(votes, lineup).items() if contest.waiting]
    finished = len(PICTURES) - len(unfinished)
    counts = {"cast": len(votes), "finished": finished, "pictures": len(PICTURES), "each": votes_each(lineup)}
    progress = {"lineup": lineup, **counts}
    if not unfinished:
        return progress | {"images": [to_image(load_picture(PICTURES[-1]))] * 2}
    picture, contest = unfinished[0]
    pair = contest.next_pair(f"{viewer} {len(votes)}")
    # All are made at once, or the wait for a slow method would give it away.
    enlarged = {method: _enlarge(picture, method) for method in contest.methods}
    return progress | {"asked": [picture, *pair], "images": [to_image(enlarged[method]) for method in pair]}


def luck(differences: Sequence[float] = (1, 2, -1, 1, 3, -1), copies: int = 1) -> dict[str, object]:
    test, t = paired_t_test(list(differences) * copies), np.linspace(-6, 6, 241)
    return {"test": test, "curve": np.stack([t, density(t, test.pairs - 1)], axis=1)}


def compare(ranks: Sequence[Sequence[float] | Floats], lineup: str, first: str, second: str) -> dict[str, object]:
    """From rows of ranks: each method's column, its mean, and the test of two methods."""
    if not ranks:
        return {"rows": 0}
    columns = dict(zip(LINEUPS[lineup], np.array(ranks, float).T, strict=True))
    return {
        "rows": len(ranks),
        "ranks": columns,
        "means": {method: column.mean() for method, column in columns.items()},
        "test": paired_t_test(columns[first] - columns[second]) if {first, second} <= set(columns) else None,
    }


def your_ranks(
    votes: Rows = (),
    thesis_votes: Rows = (),
    lineup: str = "course",
    viewer: str = "",
    name: str = "",
    first: str = "mis",
    second: str = "bicubic",
) -> dict[str, object]:
    ballot = Ballot(viewer, name, thesis_votes if lineup == "thesis" else votes, lineup)
    return compare(find_ranks(ballot.votes, lineup), lineup, first, second) | {"csv": write_ballot(ballot)}


def _scores(image: str, results: Mapping[str, Array]) -> dict[str, list[float]] | None:
    """Each result's PSNR, SSIM and PEE, or None if the picture has no original."""
    truth = load_original(image)
    if truth is None:
        return None
    return {
        name: [each(truth.astype(np.uint8), result) for each in (psnr, ssim, pee)] for name, result in results.items()
    }


def scoreboard(image: str = "elephant", lineup: str = "course") -> dict[str, object]:
    enlarged = {method: _enlarge(image, method) for method in LINEUPS[lineup]}
    return {
        "truth": to_image(load_original(image)),
        "enlarged": {method: to_image(result) for method, result in enlarged.items()},
        "scores": _scores(image, enlarged),
    }


def ranked(measure: int) -> list[str]:
    """The methods' names on the scoreboard's first picture, best first, by PSNR (0) or SSIM (1)."""
    names = {"bicubic": "bicubic", "nedi": "NEDI", "mis": "MIS", "fit": "the fit"}
    truth = load_picture(PICTURES[0]).astype(np.uint8)
    order = sorted(LINEUPS["course"], key=lambda method: -(psnr, ssim)[measure](truth, _enlarge(PICTURES[0], method)))
    return [names[method] for method in order]


def _rivals(image: str, shift: int) -> tuple[Array, dict[str, Array]]:
    truth = load_picture(image).astype(np.uint8)
    moved = np.pad(truth, [(0, 0), (shift, 0), (0, 0)], "edge")[:, : truth.shape[1]]
    return truth, {"nearest": _enlarge(image, "nearest"), "bicubic": _enlarge(image, "bicubic"), "moved": moved}


def parting(image: str = "elephant", shift: int = 2) -> dict[str, object]:
    _, rivals = _rivals(image, shift)
    images = {name: to_image(result[160:288, 48:176]) for name, result in rivals.items()}
    scores = _scores(image, rivals)
    return {"images": images if scores else images | {"moved": None}, "scores": scores}


def parted(name: str, measure: int) -> float:
    """One cell of the table that `parting` starts with."""
    truth, rivals = _rivals("elephant", 2)
    return (psnr, ssim, pee)[measure](truth, rivals[name])


def whole_class(
    files: Rows = (), lineup: str = "course", first: str = "mis", second: str = "bicubic"
) -> dict[str, object]:
    ballots, problems = pool(files, lineup)
    means = [np.mean(find_ranks(ballot.votes, lineup), axis=0) for ballot in ballots]
    return compare(means, lineup, first, second) | {"names": [ballot.name for ballot in ballots], "problems": problems}


def cover() -> Image.Image:
    """The astronaut blurred and the astronaut noisy, with the same PSNR."""
    truth = load_picture("astronaut", 192, grey=True)
    halves = [spoil_to(truth, damage, 22)[:120, 40:136] for damage in ("blur", "noise")]
    return to_image(255 * np.concatenate(halves, axis=1)).resize((480, 300), Image.Resampling.BICUBIC)
