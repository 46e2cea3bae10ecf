"""The trained networks that come with the package, one for each factor. A file is read when it is first needed."""

from functools import cache
from pathlib import Path

import numpy as np

from erdlite.raster.srcnn.network import Network

FACTORS = (2, 3, 4)
FOLDER = Path(__file__).with_name("weights")


@cache
def load_network(factor: int, folder: Path = FOLDER) -> Network:
    with np.load(folder / f"{factor}x.npz") as file:
        return Network(*(file[name].astype(np.float32) for name in Network._fields))


def save_network(network: Network, factor: int, folder: Path = FOLDER) -> None:
    """The file holds 16-bit floats, which halves the download."""
    first, second, third = (layer.astype(np.float16) for layer in network)
    np.savez(folder / f"{factor}x.npz", first=first, second=second, third=third)
