"""Working out the degradation from the picture alone, by the marks that each kind leaves beside strong edges."""

import numpy as np

from erdlite.arrays import Floats, Mask, Picture
from erdlite.edges.filters import extreme
from erdlite.fit.capture.degradation import Degradation, chroma
from erdlite.fit.capture.edge_statistics import STRONG, measure_edges
from erdlite.fit.capture.kernel_estimation import busy_window, estimate_kernel
from erdlite.fit.capture.noise_estimation import ROUNDING, channel_mean, looks_like_photo, measure_texture, roughness

MOST_NOISE = 1.5  #: in levels; more roughness than this beside edges belongs to the picture


def recognise(picture: Picture) -> Degradation:
    steps = _steps(picture)
    edges = steps > STRONG
    if edges.sum() < 8:
        return Degradation()
    statistics = measure_edges(picture)
    if statistics.sudden > 0.3 and statistics.stairs > 0.04:
        return Degradation(jagged=True)

    squares = roughness(picture)
    parity = _colour_parity(picture)
    if looks_like_photo(squares, measure_texture(squares), compressed=parity < 0.75):
        return Degradation()  # Texture hides the marks, and passes for noise. It is left to the detail layer.

    # Three pixels from an edge a clean drawing is flat, and JPEG is not. Lanczos's ripples end between the two.
    near, far = (_roughness_beside(edges, squares, distance) for distance in (2, 3))
    noise = min(max(far - ROUNDING, 0), MOST_NOISE)
    degradation = Degradation(blurs_colour=parity < (0.75 if noise else 0.4), noise=noise)
    if statistics.crisp > 0.3:
        return degradation  # A kernel would have spread the edges further.
    return estimate_kernel(picture[busy_window(edges, steps < 4)], degradation, rippled=near > ROUNDING > 1.5 * noise)


def _steps(picture: Picture) -> Floats:
    """The size of the step from each pixel to its neighbours to the right and below."""
    across, down = np.diff(picture, axis=1, append=picture[:, -1:]), np.diff(picture, axis=0, append=picture[-1:])
    return np.sqrt(channel_mean(across**2 + down**2))


def _roughness_beside(edges: Mask, squares: Floats, distance: int) -> float:
    """The usual roughness so many pixels from an edge."""
    beside = extreme(edges, distance, np.maximum) & ~extreme(edges, distance - 1, np.maximum)
    return float(np.sqrt(np.median(squares[beside]))) if beside.any() else 0.0


def _colour_parity(picture: Picture) -> float:
    """How alike the colour's third differences are at odd and even columns, from 0 to 1.

    Doubling colour from half size, as a JPEG decoder does, leaves every other one at 0.
    """
    if picture.shape[2] < 3 or picture.shape[1] < 8:
        return 1
    colour = chroma(picture)
    changing = channel_mean((colour[:, 3:] - colour[:, :-3]) ** 2) > 8**2
    thirds = channel_mean(np.diff(colour, 3, axis=1) ** 2)
    halves = [thirds[:, start::2][changing[:, start::2]] for start in (0, 1)]
    if min(len(half) for half in halves) < 30:
        return 1
    low, high = sorted(float(np.quantile(half, 0.4)) ** 0.5 + 0.5 for half in halves)
    likeness: float = low / high
    return likeness
