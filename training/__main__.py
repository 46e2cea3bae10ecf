"""`python -m training`: train SRCNN for each factor, and write the weights that the package ships."""

import argparse
import time
from collections import deque
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

import numpy as np

from erdlite.arrays import Floats
from erdlite.raster.srcnn.learning import make_example, random_network, train
from erdlite.raster.srcnn.network import Network
from erdlite.raster.srcnn.shipped import FACTORS, FOLDER, save_network
from erdlite.render.resample import Kernel
from training.pictures import training_pictures

FILTER_SIDES = (9, 5)  #: of the first and last layers, as in the paper
CHANNELS = (64, 32)  #: after the first and second layers, as in the paper
#: The paper reduces its pictures by bicubic, and the thesis and `erdlite evaluate` by pixel mixing. We train on both.
REDUCTIONS: tuple[Kernel, ...] = ("bicubic", "area")
STEPS = 24_000  #: a resource limit: a few minutes for each factor
BATCH = (12, 36)  #: the squares in a step, and their side in pixels
LEARNING_RATE = 5e-3  #: tuned on scikit-image's astronaut, camera and coffee
REPORTS = 12  #: lines of progress for each factor


def train_factor(pictures: Sequence[Floats], factor: int, steps: int, seed: int) -> Network:
    """Train one network, and print its loss on the way. Bicubic's loss is about 1."""
    rng = np.random.default_rng([seed, factor])
    examples = [make_example(picture, factor, reduction) for picture in pictures for reduction in REDUCTIONS]
    network = random_network(FILTER_SIDES, CHANNELS, rng)
    interval = max(1, steps // REPORTS)
    losses: deque[float] = deque(maxlen=interval)
    for step, trained in enumerate(train(network, examples, rng, steps=steps, rate=LEARNING_RATE, batch=BATCH), 1):
        loss, network = trained
        losses.append(loss)
        if step % interval == 0:
            print(f"{factor}×, step {step}: loss {fmean(losses):.3f} after {time.process_time():.0f} s", flush=True)
    return network


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description="Train the weights of the method srcnn.")
    parser.add_argument("--factors", type=int, nargs="+", choices=FACTORS, default=FACTORS)
    parser.add_argument("--steps", type=int, default=STEPS, help=f"for each factor (default {STEPS})")
    parser.add_argument("--seed", type=int, default=0, help="of the pictures, the first weights and the batches")
    parser.add_argument("--output", type=Path, default=FOLDER, help="a folder (default: the package's own)")
    arguments = parser.parse_args()
    if arguments.steps < 1 or arguments.seed < 0:
        parser.error("--steps must be at least 1, and --seed at least 0")
    arguments.output.mkdir(parents=True, exist_ok=True)
    pictures = list(training_pictures(np.random.default_rng(arguments.seed)))
    for factor in arguments.factors:
        save_network(train_factor(pictures, factor, arguments.steps, arguments.seed), factor, arguments.output)


if __name__ == "__main__":
    main()
