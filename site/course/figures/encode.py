"""A figure's result as JSON. First frames and live frames take this one road; site/course/decode.js is its far end."""

import base64
import dataclasses
import io
import json
import math
from collections.abc import Mapping

import numpy as np
from PIL import Image

DECIMALS = 5


@dataclasses.dataclass(frozen=True)
class Typed:
    """Arrays in these nested dictionaries reach JavaScript as typed arrays. All others become nested lists."""

    value: object


def encode(result: object) -> str:
    return json.dumps(_plain(result), separators=(",", ":"), allow_nan=False)


def _typed(value: object) -> object:
    if isinstance(value, np.ndarray):
        return {"$array": base64.b64encode(value.tobytes()).decode(), "type": value.dtype.name, "shape": value.shape}
    return {key: _typed(item) for key, item in value.items()} if isinstance(value, Mapping) else value


def _plain(value: object) -> object:
    if isinstance(value, Typed):
        return _typed(value.value)
    if isinstance(value, np.ndarray) and np.isfinite(value).all():
        return (value.astype(np.float64).round(DECIMALS) if value.dtype.kind == "f" else value).tolist()
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, float):
        return round(value, DECIMALS) if math.isfinite(value) else {"$number": json.dumps(value)}
    if isinstance(value, Image.Image):
        file = io.BytesIO()
        value.save(file, "PNG", compress_level=1)
        return {"$png": base64.b64encode(file.getvalue()).decode()}
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return _plain(vars(value))
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value
