"""How long the methods take."""

import io
import time
from collections import Counter

import numpy as np
from PIL import Image

from benchmarks import peers
from benchmarks.common import FACTOR, Setup, report
from benchmarks.page.timing import time_stages
from erdlite import scale
from erdlite.arrays import Array
from erdlite.methods import METHODS


def measure_peers(setup: Setup) -> None:
    """Drawings at 4×, as multiples of Pillow's Lanczos."""
    images = [setup.filled(drawing) for drawing in setup.drawings]
    targets = {"fit": 30 if setup.originals else 70, "mis": 100}  # The repeated sample is nothing but edges.
    waifu2x = setup.weights and peers.load_waifu2x(setup.weights)
    unit = _lanczos_seconds(setup)
    report("Lanczos, one drawing", unit / len(images) * 1e3, "ms")
    report("scikit-image, cubic", sum(setup.seconds(peers.scikit_image, image) for image in images) / unit, "×")
    ours = {method: sum(setup.seconds(scale, image, FACTOR, method=method) for image in images) for method in targets}
    for method, target in targets.items():
        report(method, ours[method] / unit, "×", target)
    if waifu2x:
        theirs = sum(setup.seconds(waifu2x, image) for image in images)
        report("waifu2x", theirs / unit, "×")
        report("waifu2x against fit", theirs / ours["fit"], "×", 2, at_least=True)


def measure_stages(setup: Setup) -> None:
    """Each stage on drawings at 4×, as multiples of Pillow's Lanczos."""
    unit = _lanczos_seconds(setup)
    for method in ("fit", "mis"):
        stages: Counter[str] = Counter()
        for image in map(setup.filled, setup.drawings):
            stages.update(time_stages(image.tobytes(), len(image), method, setup.rounds))
        for stage, seconds in stages.items():
            report(f"{method}: {stage} ({seconds / stages.total():.0%})", seconds / unit, "×")


def measure_methods(setup: Setup) -> None:
    """Every method on a 256×256 colour photo at 4×."""
    image = setup.filled(setup.photo, 256, 256)
    for method in METHODS:
        report(method, setup.seconds(scale, image, FACTOR, method=method), "s", 10)


def measure_content(setup: Setup) -> None:
    """What fit takes for other inputs, as multiples of its time for a drawing."""
    drawings = [setup.seconds(scale, setup.filled(drawing), FACTOR) for drawing in setup.drawings]
    photo = setup.filled(setup.photo)
    noise = np.random.default_rng(0).integers(0, 256, photo.shape, np.uint8)
    for name, image in (("a photo", photo), ("noise", noise)):
        report(name, setup.seconds(scale, image, FACTOR) / float(np.mean(drawings)), "×", 2)
    large = np.tile(small := setup.filled(setup.drawings[0]), (2, 5, 1))
    report("ten times the pixels", setup.seconds(scale, large, FACTOR) / drawings[0], "×", 13)
    worn, large_worn = (setup.seconds(scale, _as_jpeg(image), FACTOR) for image in (small, large))
    report("a JPEG of the first drawing, against the clean one", worn / drawings[0], "×", 2)
    report("a JPEG of ten times the pixels, against that", large_worn / worn, "×", 13)


def measure_jobs(setup: Setup) -> None:
    """One 3 MP drawing at 2× on one core and on two, by the clock."""
    image = setup.filled(setup.drawings[0], 2000, 1500)
    seconds, results = [], []
    for jobs in (1, 2):
        start = time.perf_counter()
        results.append(scale(image, 2, jobs=jobs))
        seconds.append(time.perf_counter() - start)
        report(f"jobs={jobs}", seconds[-1], "s")
    report("gain in speed", seconds[0] / seconds[1], "×", 1.6, at_least=True)
    report("samples that differ", int(np.count_nonzero(results[0] != results[1])), "", 0)


def _as_jpeg(image: Array) -> Image.Image:
    file = io.BytesIO()
    Image.fromarray(image).save(file, "JPEG", quality=75)
    return Image.open(file)


def _lanczos_seconds(setup: Setup) -> float:
    return sum(setup.seconds(peers.lanczos, setup.filled(drawing)) for drawing in setup.drawings)
