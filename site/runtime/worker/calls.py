"""Runs the page's calls inside Pyodide. values.js is the other half of the encoding."""

import dataclasses
import importlib
import inspect
import json
import math
import traceback
import warnings
from collections.abc import Generator, Iterable, Mapping
from typing import Any, Protocol

import numpy as np

from erdlite.errors import ErdliteError, ErdliteWarning

TAG = "$erdlite"
#: The type that JavaScript gets for each that it lacks, or that would be BigInts there.
SUBSTITUTES = {"bool": "uint8", "float16": "float32", "int64": "int32", "uint64": "uint32"}

#: The JSON text, then the binary data that it refers to.
Reply = list[object]


class Buffer(Protocol):
    """A typed array of JavaScript's."""

    def to_bytes(self) -> bytes: ...
    def to_memoryview(self) -> memoryview: ...


_calls: dict[int, Generator[object, None, object]] = {}
_awaited: dict[int, Any] = {}
_warnings: list[str] = []


def begin(call: int, request: str, buffers: Iterable[Buffer]) -> None:
    _calls[call] = _run(request, list(buffers))


def advance(call: int) -> Reply | None:
    """Run a call to its next yield or its end. None means that it is asynchronous, and that `settle` has the reply."""
    try:
        try:
            return _reply(value=next(_calls[call]))
        except StopIteration as finished:
            result = finished.value
        del _calls[call]
        if inspect.isawaitable(result):
            _awaited[call] = result
            return None
        return _reply(value=result, done=True)
    except BaseException as error:  # even SystemExit must not end the interpreter
        return _reply(fault=_fault(error))


async def settle(call: int) -> Reply:
    try:
        return _reply(value=await _awaited.pop(call), done=True)
    except BaseException as error:
        return _reply(fault=_fault(error))


def close(call: int) -> None:
    if call in _calls:
        _calls.pop(call).close()


def _run(text: str, buffers: list[Buffer]) -> Generator[object, None, object]:
    """Make any call a generator. That of a plain function yields nothing."""
    request = json.loads(text, object_hook=lambda value: _decode(value, buffers))
    function = getattr(importlib.import_module(request["module"]), request["name"])
    result = function(*request["args"], **request["kwargs"])
    return (yield from result) if inspect.isgenerator(result) else result


def _fault(error: BaseException) -> dict[str, str]:
    name = type(error).__name__
    if isinstance(error, ErdliteError):
        kind, message = "user", str(error)
    elif isinstance(error, MemoryError):
        kind, message = "memory", "The browser ran out of memory."
    else:
        kind, message = "python", f"{name}: {error}"
    return {"kind": kind, "message": message, "type": name, "traceback": "".join(traceback.format_exception(error))}


def _reply(**fields: object) -> Reply:
    buffers: list[object] = []
    text = json.dumps(_encode(fields | {"warnings": _warnings}, buffers))
    _warnings.clear()
    return [text, *buffers]


def _decode(value: dict[str, Any], buffers: list[Buffer]) -> object:
    match value.get(TAG):
        case "number":
            return float(value["text"])
        case "bytes":
            return buffers[value["buffer"]].to_bytes()
        case "array":
            return np.frombuffer(buffers[value["buffer"]].to_memoryview(), value["dtype"]).reshape(value["shape"])
    return value


def _encode(value: object, buffers: list[object]) -> object:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return {TAG: "number", "text": json.dumps(value)}
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, bytes | bytearray):
        buffers.append(value)
        return {TAG: "bytes", "buffer": len(buffers) - 1}
    if isinstance(value, np.ndarray):
        array = np.ascontiguousarray(value, _javascript_type(value))
        buffers.append(array.reshape(-1).view(np.uint8))
        return {TAG: "array", "buffer": len(buffers) - 1, "dtype": array.dtype.name, "shape": value.shape}
    if isinstance(value, Mapping):
        return {str(key): _encode(item, buffers) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_encode(item, buffers) for item in value]
    if dataclasses.is_dataclass(value):
        return {field.name: _encode(getattr(value, field.name), buffers) for field in dataclasses.fields(value)}
    raise TypeError(f"a value of type {type(value).__name__} cannot be passed to the page")


def _javascript_type(array: np.ndarray[Any, Any]) -> str:
    if array.dtype.kind not in "biuf":
        raise TypeError(f"an array of {array.dtype} cannot be passed to the page")
    name: str = SUBSTITUTES.get(array.dtype.name, array.dtype.name)
    if array.dtype.kind in "iu" and array.dtype.itemsize == 8 and not np.array_equal(array.astype(name), array):
        return "float64"
    return name


def _collect_warnings() -> None:
    """Keep the text of each ErdliteWarning for the next reply. Other warnings are shown as usual."""
    show = warnings.showwarning

    def collect(message: Warning | str, category: type[Warning], *where: Any, **options: Any) -> None:
        if issubclass(category, ErdliteWarning):
            _warnings.append(str(message))
        else:
            show(message, category, *where, **options)

    warnings.showwarning = collect
    warnings.simplefilter("always", ErdliteWarning)


_collect_warnings()
