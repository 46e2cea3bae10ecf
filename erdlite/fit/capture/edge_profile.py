"""How the pixels rise across an edge, which tells what kernel made them.

This is the slanted-edge method of measuring a camera, on small patches. Each patch is fitted as two colours and an
arc between them, under each profile in turn. The right profile leaves only rounding.
"""

from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from erdlite.arrays import Floats, Mask
from erdlite.fit.capture.kernel import BLURS, transfer
from erdlite.fit.capture.srgb import decode, encode

ANGLES, FINE, SPAN = 16, 16, 32  #: a table has so many angles up to 45°, and so many places a pixel over this span
PATCHES, PIXELS = 48, 24  #: the most patches, and the pixels in each
STRONG = 40.0  #: the least contrast of a patch, in levels
REACH = 3
ROUNDING = 0.3  #: the error that 8-bit samples have in any case
HOPELESS = 6.0  #: a patch with an error of so many levels more than the noise is no lone edge, and says little
EXACT = 0.45  #: plain means that leave no more than this have no rival
LINEAR = (0.6, 0.7, 0.8, 0.9, 1.0)
FEWEST = 6  #: patches
STEPS = 3  #: of Gauss-Newton


@dataclass(frozen=True)
class Profile:
    """One way of making pixels from a scene."""

    kernel: str = "box"
    linear: float = 0.0  #: 1 if light was averaged instead of its sRGB code. The original's own smoothing makes it less
    amount: float = 0.0  #: of an unsharp mask afterwards
    radius: float = 1.0  #: that mask's σ, in pixels


@lru_cache(64)
def edge_spread(profile: Profile) -> Floats:
    """(angles, places): the value of a pixel at each distance from an edge between 0 and 1.

    By the projection-slice theorem, the spectrum of its slope is a slice through the kernel's spectrum.
    """
    frequencies, angles = np.fft.rfftfreq(SPAN * FINE, 1 / FINE), np.linspace(0, np.pi / 4, ANGLES)[:, None]
    spectrum = transfer(profile.kernel, frequencies * np.cos(angles))
    spectrum *= transfer(profile.kernel, frequencies * np.sin(angles))
    spectrum *= 1 + profile.amount * (1 - np.exp(-2 * (np.pi * profile.radius * frequencies) ** 2))
    slope = np.fft.fftshift(np.fft.irfft(spectrum), axes=1)
    return (np.cumsum(slope, axis=1) - slope / 2).astype(np.float32)


@dataclass(frozen=True, eq=False)
class EdgePatches:
    """Pixels round places where one edge runs alone."""

    colours: Floats  #: (patches, channels, pixels)
    across: Floats  #: (patches, pixels): each pixel's place across the edge
    along: Floats  #: and along it
    angles: Floats  #: (patches,) of the normals
    _known: dict[Profile, Floats] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.angles)

    @property
    def slanted(self) -> Mask:
        """Level and upright edges show the profile at a few distances only, and may fit any grid by chance."""
        return np.abs(np.sin(2 * self.angles)) > 0.2

    @staticmethod
    def of(planes: Floats, pixels_each: int = PIXELS, most: int = PATCHES) -> "EdgePatches":
        channels, height, width = planes.shape
        gradient = np.zeros(planes.shape, np.complex64)
        gradient.real[..., 1:-1] = planes[..., 2:] - planes[..., :-2]
        gradient.imag[:, 1:-1] = planes[:, 2:] - planes[:, :-2]
        # Squaring doubles the angle, so that the channels add up whichever way they change.
        squares = (gradient * gradient).mean(axis=0).ravel()
        strength = np.abs(squares)
        inside = np.zeros((height, width), bool)
        inside[REACH:-REACH, REACH:-REACH] = True
        centres = np.flatnonzero(inside.ravel() & (strength > (STRONG / 2) ** 2))
        step = np.where(squares[centres].real > 0, 1, width)
        centres = centres[
            (strength[centres] > strength[centres - step]) & (strength[centres] >= strength[centres + step])
        ]
        centres = centres[:: len(centres) // (12 * most) + 1]

        rows, columns = np.mgrid[-REACH : REACH + 1, -REACH : REACH + 1].reshape(2, -1)
        pixels, close = centres[:, None] + rows * width + columns, rows**2 + columns**2 <= pixels_each / 4.5
        total = squares[pixels[:, close]].sum(axis=1)
        coherence, angles = np.abs(total) / strength[pixels[:, close]].sum(axis=1), np.angle(total) / 2
        places = (columns + 1j * rows) * np.exp(-1j * angles)[:, None]
        nearest = np.argsort(places.real**2 + 2 * places.imag**2, axis=1, kind="stable")[:, :pixels_each]
        places, pixels = (np.take_along_axis(part, nearest, axis=1) for part in (places, pixels))
        colours = planes.reshape(channels, -1)[:, pixels].swapaxes(0, 1)

        # A lone edge goes from one end of the patch's range to the other, and a line comes back.
        end = 0.33 * pixels_each**0.5
        ends = np.stack([places.real < -end, places.real > end], axis=2).astype(np.float32)
        rise = np.sqrt(
            (np.diff(colours @ (ends / np.maximum(ends.sum(axis=1, keepdims=True), 1))) ** 2).mean(axis=(1, 2))
        )
        alone = rise / np.sqrt((np.ptp(colours, axis=2) ** 2).mean(axis=1))
        merit = coherence + 0.3 * np.minimum(alone, 0.9) + 0.1 * np.minimum(np.abs(np.sin(2 * angles)), 0.3)
        good = np.flatnonzero((rise > STRONG) & (alone > 0.55) & (coherence > 0.8))
        good = good[np.argsort(-merit[good], kind="stable")[: 2 * most]]
        good = good[:: 1 + (len(good) > most)]
        across, along = (part[good].astype(np.float32) for part in (places.real, places.imag))
        return EdgePatches(colours[good], across, along, angles[good])

    def errors(self, profile: Profile) -> Floats:
        """(patches,): what the best arc leaves unexplained under this profile, as a root mean square in levels."""
        if profile not in self._known:
            self._known[profile] = self._fit(profile)
        return self._known[profile]

    @property
    def exact(self) -> bool:
        """Whether plain means leave only rounding at several slanted edges, so that nothing else need be tried."""
        return np.count_nonzero(self.errors(Profile())[self.slanted] < ROUNDING) >= FEWEST

    def _fit(self, profile: Profile) -> Floats:
        table = edge_spread(profile).ravel()
        seen = decode(self.colours, profile.linear) if profile.linear else self.colours
        # Errors count as they look, in codes, and a step of light is more codes in the dark.
        weights = visibility = (
            (decode(self.colours + 1, profile.linear) - seen) ** -2 if profile.linear else np.ones_like(seen)
        )
        powers = np.stack([np.ones_like(self.along), self.along, self.along**2], axis=1)
        arcs = np.zeros((len(self), 1, 3), np.float32)  # the edge's offset, slope and bend
        for step in range(STEPS + 1):
            slopes = arcs[..., 1] + 2 * arcs[..., 2] * self.along
            distances = (self.across + (arcs @ powers)[:, 0]) / np.sqrt(1 + slopes**2)
            turn = np.abs((self.angles[:, None] + slopes + np.pi / 4) % (np.pi / 2) - np.pi / 4)
            places = (np.clip(distances, -8, 8) + SPAN / 2) * FINE
            index = np.rint(turn * (ANGLES - 1) * 4 / np.pi).astype(np.intp) * (SPAN * FINE) + places.astype(np.intp)
            rate = table[index + 1] - table[index]
            cover = (table[index] + rate * (places % 1))[:, None]

            # The two colours, by regression on the cover.
            shares = weights / weights.sum(axis=2, keepdims=True)
            centred = cover - (shares * cover).sum(axis=2, keepdims=True)
            jump = (shares * seen * centred).sum(axis=2) / ((shares * centred**2).sum(axis=2) + 1e-6)
            first = (shares * (seen - jump[..., None] * cover)).sum(axis=2)
            first, second = (np.clip(colour, 0, 255)[..., None] for colour in (first, first + jump))
            model = first + (second - first) * cover
            if step < STEPS:
                # A pixel at the end of the range may have been anything beyond it.
                weights = visibility * np.where((seen >= 255) & (model > 255) | (seen <= 0) & (model < 0), 0.02, 1)
                leverage = (weights * (second - first) ** 2).sum(axis=1) + 1e-6
                lacking = (weights * (second - first) * (seen - model)).sum(axis=1) / leverage
                basis = np.concatenate([powers * FINE * rate[:, None], powers[:, :1], cover], axis=1)
                weighted = basis * (leverage / leverage.mean(axis=1, keepdims=True))[:, None]
                normal = weighted @ basis.swapaxes(1, 2) + 0.01 * np.eye(5, dtype=np.float32)
                arcs += np.clip(np.linalg.solve(normal, weighted @ lacking[..., None])[:, :3], -0.5, 0.5).swapaxes(1, 2)
        model = np.clip(model, 0, 255)
        errors: Floats = np.sqrt(
            (((encode(model, profile.linear) if profile.linear else model) - self.colours) ** 2).mean(axis=(1, 2))
        )
        return errors


def best_profile(patches: EdgePatches, noise: float = 0.0, doubt: float = 0.0) -> Profile:
    """The profile that explains the patches, or plain means if no other does clearly better.

    `doubt` is added to the margin by which it must win.
    """
    plain = Profile()
    if len(patches) < FEWEST:
        return plain

    def cost(profile: Profile) -> float:
        """The mean logarithm of the errors, which is the likelihood if each patch has a variance of its own."""
        variances = patches.errors(profile) ** 2 + ROUNDING**2
        return float(-0.5 * np.log(1 / variances + 1 / (HOPELESS + noise) ** 2).mean())

    def unexplained(profile: Profile) -> float:
        """The error of the better patches, as a share of what may be left. A mask's ripples are harder to match."""
        allowed = 2.5 + 1.2 * noise + 5 * profile.amount * (profile.amount < 1.2)
        return float(np.sort(patches.errors(profile))[len(patches) // 4] / allowed)

    if patches.exact or cost(plain) < np.log(EXACT):
        return plain
    if unexplained(plain) > 8:
        return plain
    starts = [Profile(linear=0 if noise else 0.8), *map(Profile, ("point", "bicubic", "bilinear", BLURS[4]))]
    best = min([*starts, Profile("Lanczos"), Profile("bicubic", amount=0.8)], key=cost)
    if cost(best) > cost(plain) + 0.05 or unexplained(best) > 2:
        return plain
    while cost(rival := min(_neighbours(best, noise), key=cost)) < cost(best) - 0.01:
        best = rival
    margin = cost(plain) - cost(best)
    return best if unexplained(best) < 1 and margin > 0.1 + doubt and margin * len(patches) > 3 else plain


def _neighbours(profile: Profile, noise: float) -> list[Profile]:
    """The profiles one step away."""
    if profile.kernel == "point":
        return [profile]
    if profile.kernel in BLURS:
        place = BLURS.index(profile.kernel)
        return [replace(profile, kernel=kernel) for kernel in BLURS[max(place - 1, 0) : place + 2]]
    near = [replace(profile, kernel=kernel) for kernel in ("box", "bicubic", "Lanczos", "bilinear")]
    if not profile.amount:
        near += [replace(profile, linear=share) for share in (LINEAR if profile.linear else LINEAR[2:3]) if not noise]
        return [*near, replace(profile, linear=0), replace(profile, linear=0, amount=0.3)]
    for more, wider in ((1.15, 1), (1, 1.15), (1.15, 1 / 1.15), (1.5, 1), (1, 1.5)):
        for power in (1, -1):
            amount, radius = round(profile.amount * more**power, 2), round(profile.radius * wider**power, 2)
            near += [replace(profile, amount=amount, radius=radius)] * (0.15 < amount < 4 and 0.5 < radius < 3.1)
    return near
