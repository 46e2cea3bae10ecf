"""The tiny network that the student trains. It has SRCNN's three layers, with fewer and smaller filters."""

from functools import lru_cache

import numpy as np

from erdlite.raster.srcnn.learning import make_example, random_network, train
from erdlite.raster.srcnn.network import Network
from figures import load_picture

FACTOR = 4
FILTER_SIDES = (7, 3)
CHANNELS = (12, 8)
ROUNDS = 20
STEPS_A_ROUND = 40
BATCH = (8, 24)  #: the squares in a step, and their side in pixels
#: The random first filters are scaled by this, and whitened only gently, so that what is learnt soon shows in them.
FIRST_SCALE = 0.1
VARIANCE_FLOOR = 0.01
TRAINING_SIDE = 192  #: pixels
#: What the network can be trained on. None of these is a picture that it is tested on.
TRAINING_SETS = {"drawings": ("bear", "duck", "gear", "houses", "magnet", "puppy"), "photograph": ("astronaut",)}


class Training:
    """One run of training, which goes only as far as it has been asked to."""

    def __init__(self, pictures: str, rate: float) -> None:
        rng = np.random.default_rng(0)
        greys = (load_picture(name, TRAINING_SIDE, grey=True)[..., 0] for name in TRAINING_SETS[pictures])
        examples = [make_example(grey, FACTOR, "area") for grey in greys]
        start = random_network(FILTER_SIDES, CHANNELS, rng)
        start = start._replace(first=FIRST_SCALE * start.first)
        steps = ROUNDS * STEPS_A_ROUND + 1
        self._steps = train(start, examples, rng, steps=steps, rate=rate, batch=BATCH, floor=VARIANCE_FLOOR)
        self._networks = [next(self._steps)[1]]

    def after(self, rounds: int) -> Network:
        while len(self._networks) <= rounds:
            self._networks.append([next(self._steps) for _ in range(STEPS_A_ROUND)][-1][1])
        return self._networks[rounds]


@lru_cache(maxsize=6)
def training_run(pictures: str, rate: float) -> Training:
    return Training(pictures, rate)
