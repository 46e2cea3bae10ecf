"""The script that trains SRCNN, on a few pictures and for a few steps."""

import sys

import numpy as np

from erdlite.raster.srcnn.learning import loss_and_gradient, make_example, random_batch
from erdlite.raster.srcnn.shipped import load_network
from training import __main__ as script
from training import pictures


def test_a_seed_gives_the_same_weights_and_they_have_learnt(tmp_path, monkeypatch):
    for name, value in {"DRAWINGS": 3, "COLLAGES": 1, "PHOTOGRAPHS": ("text",)}.items():
        monkeypatch.setattr(pictures, name, value)
    monkeypatch.setattr(script, "BATCH", (4, 28))
    networks = []
    for folder, seed in (("a", "0"), ("b", "0"), ("c", "1")):
        flags = ["--factors", "2", "--steps", "80", "--seed", seed, "--output", str(tmp_path / folder)]
        monkeypatch.setattr(sys, "argv", ["training", *flags])
        script.main()
        networks.append(load_network(2, tmp_path / folder))
    first, again, other = networks
    assert all(map(np.array_equal, first, again))
    assert not np.array_equal(first.first, other.first)

    rng = np.random.default_rng(9)
    unseen = random_batch([make_example(pictures.drawing(rng), 2)], 16, 48, rng)
    bicubic = first._replace(third=np.zeros_like(first.third))
    assert loss_and_gradient(first, unseen)[0] < 0.9 * loss_and_gradient(bicubic, unseen)[0]
