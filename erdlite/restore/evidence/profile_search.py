"""Finding how a picture was reduced, by trying one profile after another on its edges.

A profile's cost is the mean logarithm of the errors that it leaves, which is the negative log-likelihood if each patch
has a variance of its own. Plain means win a tie.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import channel_mean, separable
from erdlite.restore.evidence.edge_patches import FEWEST, PLAIN, EdgePatches, Profile
from erdlite.restore.evidence.trial_fits import TrialBlocks
from erdlite.restore.kernel import BLURS, FINE, tabulate

LINEAR_SHARES = (0.6, 0.7, 0.8, 0.9, 1.0)  #: the values of `Profile.linear` that are tried
BICUBIC = Profile("bicubic")
LANCZOS = Profile("Lanczos")
USUAL_MASK = Profile("Lanczos", amount=0.7)
#: From the sharpest to the softest.
LADDER = (USUAL_MASK, LANCZOS, BICUBIC, Profile("bilinear"), *map(Profile, BLURS[2::2]))
# For edges that stand alone. Tuned on logos and emoji.
ROUNDING = 0.3  #: in levels: the error that 8-bit samples have in any case
HOPELESS = 6.0  #: in levels above the noise: a patch with a greater error is no lone edge, and says little
MARGIN = 0.1  #: by how much a profile's cost must be under that of plain means
WIDEST_MASK = 2.0  #: in pixels: a wider halo is more likely shading
STRONGEST_MASK = 2.5  #: and a greater amount is more likely a drawn highlight
# For trial fits, as shares of the contrast. Tuned on lettering, charts and icons.
TRIAL_FLOOR = 0.002  #: the error that a trial leaves in any case
TRIAL_HOPELESS = 0.011  #: a block with a greater error is no drawing in two inks
TRIAL_NOISE = 0.006  #: what a level of noise adds to that
PATCH_WEIGHT = 0.3
GRID_MARGIN = 0.25  #: how much flatter undoing a kernel must leave a picture that was drawn on the grid, for each edge
GRID_MISSES = 0.2  #: the share of its edge pixels that the kernel may fail to give back
TRIAL_GOOD = 0.007
CLEAR_LOSS = 0.3
TRIAL_MARGIN = 0.9  #: by how much a kernel's cost, summed over the blocks, must be under that of plain means


def profile_of_edges(patches: EdgePatches, noise: float = 0.0, doubt: float = 0.0) -> Profile:
    """The profile that explains edges that stand alone. `doubt` is added to the margin by which it must win."""
    if len(patches) < FEWEST or patches.exact:
        return PLAIN

    def cost(profile: Profile) -> float:
        return _cost(patches.errors(profile), ROUNDING, HOPELESS + noise)

    def unexplained(profile: Profile) -> float:
        """The error of the better patches, as a share of what may be left. A mask's ripples are harder to match."""
        allowed = 2.5 + 1.2 * noise + 5 * profile.amount * (profile.amount < 1.2)
        return float(np.sort(patches.errors(profile))[len(patches) // 4] / allowed)

    if unexplained(PLAIN) > 8:
        return PLAIN
    starts = [*map(Profile, ("bicubic", "bilinear", BLURS[4], "Lanczos")), Profile("bicubic", amount=0.8)]
    rough = np.array([_cost(errors, ROUNDING, HOPELESS + noise) for errors in patches.rough_errors(starts)])
    starts = [starts[number] for number in np.argsort(rough)[:2] if rough[number] < cost(PLAIN) + 0.05]
    best = min([Profile(linear=0 if noise else 0.8), *starts], key=cost)
    if cost(best) > cost(PLAIN) + 0.05 or unexplained(best) > 2:
        return PLAIN
    best = _descend(best, lambda profile: _neighbours(profile, noise), cost)
    if best.amount and (best.radius > WIDEST_MASK or best.amount > STRONGEST_MASK or len(patches) < 3 * FEWEST):
        return PLAIN
    margin = cost(PLAIN) - cost(best)
    return best if unexplained(best) < 1 and margin > max(MARGIN + doubt, 3 / len(patches)) else PLAIN


def profile_by_trial(blocks: TrialBlocks, patches: EdgePatches, noise: float = 0.0, *, coded: bool = False) -> Profile:
    """The profile whose trial fits give back the pixels best. Such edges as stand alone have their say too.

    A codec softens edges by itself, so a picture that is `coded` is not taken for blurred on this evidence.
    """
    if not len(blocks) or (not noise and blocks.errors(PLAIN).min() > 3 * TRIAL_HOPELESS):
        return PLAIN
    ladder, batches = [BICUBIC] if coded else LADDER, [blocks]

    def beside(profile: Profile) -> Sequence[Profile]:
        place = ladder.index(profile)
        return ladder[max(place - 1, 0) : place + 2]

    def gain(profile: Profile) -> float:
        """Over plain means."""
        total = sum(trial_gain(batch, profile, noise) for batch in batches)
        if len(patches):
            plain, other = (_cost(patches.errors(each), ROUNDING, HOPELESS + noise) for each in (PLAIN, profile))
            total += PATCH_WEIGHT * len(patches) * (plain - other)
        return total

    if gain(BICUBIC) > -CLEAR_LOSS * len(blocks):
        best = _descend(BICUBIC, beside, lambda profile: -gain(profile))
    elif not noise:  # The edges are sharper than any kernel's.
        best = USUAL_MASK
    else:
        return PLAIN
    # Shading favours any soft kernel, and clipping hides a mask's errors. So these need more evidence than the rest.
    doubtful = best not in (BICUBIC, LANCZOS)
    margin = 0 if coded else TRIAL_MARGIN * (1 + 2 * doubtful)
    if blocks.spare and -TRIAL_MARGIN < gain(best) < margin + TRIAL_MARGIN:
        batches.append(blocks.spare)
    typical = np.sort(blocks.errors(best))[(1 + doubtful) * len(blocks) // 3]
    gives_back = typical < (1 + best.amount) * TRIAL_HOPELESS + TRIAL_NOISE * noise
    return best if gives_back and gain(best) > margin else PLAIN


def trial_gain(blocks: TrialBlocks, profile: Profile, noise: float = 0.0) -> float:
    """By how much the cost of a profile is under that of plain means, summed over the blocks."""
    if not len(blocks):
        return 0
    ceiling = 2 * (TRIAL_HOPELESS + TRIAL_NOISE * noise)
    return len(blocks) * (
        _cost(blocks.errors(PLAIN), TRIAL_FLOOR, ceiling) - _cost(blocks.errors(profile), TRIAL_FLOOR, ceiling)
    )


def profile_of_grid(picture: Picture) -> Profile:
    """The kernel that reduced a picture that was drawn on the grid of its pixels, in any number of colours.

    Such a picture's plain means are flat up to its edges. Undoing the right kernel gives them back, and so lowers the
    sum of the logarithms of the steps between pixels. In any other picture it raises that sum.
    """

    def unevenness(pixels: Picture) -> float:
        return sum(float(np.log1p(channel_mean(np.diff(pixels, axis=axis) ** 2)).sum()) / 2 for axis in (0, 1))

    steps = sum(channel_mean(np.diff(picture, axis=axis, append=picture.take([-1], axis)) ** 2) for axis in (0, 1))
    edges = np.asarray(steps > 30**2)

    def cost(profile: Profile) -> float:
        taps, means = tabulate(profile.kernel).reshape(-1, FINE).sum(axis=1), picture
        for _ in range(4):  # Van Cittert's iteration, through the clipping
            gap = picture - np.clip(separable(means, taps, taps), 0, 255)
            means = np.clip(means + 1.3 * gap, 0, 255)
        gives_back = np.count_nonzero(channel_mean(gap**2)[edges] > 3**2) < GRID_MISSES * edges.sum()
        return unevenness(means) if gives_back else np.inf

    if (bicubic := cost(Profile("bicubic"))) > unevenness(picture) - GRID_MARGIN * (edges.sum() + 20):
        return PLAIN
    return Profile("Lanczos" if cost(Profile("Lanczos")) < bicubic else "bicubic")


def _cost(errors: Floats, floor: float, ceiling: float) -> float:
    """The mean logarithm of the errors, which levels off under the `floor` and over the `ceiling`."""
    return float(-0.5 * np.log(1 / (errors**2 + floor**2) + 1 / ceiling**2).mean())


def _descend(
    best: Profile, neighbours: Callable[[Profile], Iterable[Profile]], cost: Callable[[Profile], float]
) -> Profile:
    while cost(rival := min(neighbours(best), key=cost)) < cost(best) - 0.01:
        best = rival
    return best


def _neighbours(profile: Profile, noise: float) -> list[Profile]:
    """The profiles one step away."""
    if profile.kernel in BLURS:
        place = BLURS.index(profile.kernel)
        return [replace(profile, kernel=kernel) for kernel in BLURS[max(place - 1, 0) : place + 2]]
    near = [replace(profile, kernel=kernel) for kernel in ("box", "bicubic", "Lanczos", "bilinear")]
    if not profile.amount:
        near += [
            replace(profile, linear=share)
            for share in (LINEAR_SHARES if profile.linear else LINEAR_SHARES[2:3])
            if not noise
        ]
        return [*near, replace(profile, linear=0), replace(profile, linear=0, amount=0.3)]
    for more, wider in ((1.15, 1), (1, 1.15), (1.15, 1 / 1.15), (1.5, 1), (1, 1.5)):
        for power in (1, -1):
            amount, radius = round(profile.amount * more**power, 2), round(profile.radius * wider**power, 2)
            near += [replace(profile, amount=amount, radius=radius)] * (0.15 < amount < 4 and 0.5 < radius < 3.1)
    return near
