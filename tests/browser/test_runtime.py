"""The Python client and its worker, on real Pyodide."""

import pytest

HELPERS = """
import asyncio, dataclasses, warnings
import numpy as np
from erdlite.errors import ErdliteWarning, LimitError

log = []

@dataclasses.dataclass
class Point:
    x: float
    y: float

def describe(*args, **kwargs):
    return [repr(value) for value in (*args, kwargs)]

def evaluate(expression):
    return eval(expression)

def count(limit):
    try:
        for number in range(limit):
            log.append(number)
            yield np.full(2, number, np.uint8)
        return "end"
    finally:
        log.append("closed")

def take_log():
    taken = log[:]
    log.clear()
    return taken

def warn_and_refuse():
    warnings.warn("only the first <frame>", ErdliteWarning)
    yield 1
    warnings.warn("only the first <frame>", ErdliteWarning)
    raise LimitError("too large")

async def later(value):
    await asyncio.sleep(0.01)
    return 1 / value
"""

START = """async () => {
  window.Python = (await import("./assets/python.js")).Python;
  window.states = [];
  window.python = new Python({ onState: (state) => states.push(state) });
  window.call = (name, args, options) => python.call("helpers", name, args, options);
  const plain = ({ name, kind, type, message }) => ({ name, kind, type, message });
  window.fault = (promise) => promise.then(() => "no error", plain);
}"""


def start_python(page, site_url):
    page.goto(site_url + "notices.html")
    page.evaluate(START)


def define_helpers(page):
    code = f"import pathlib; pathlib.Path('helpers.py').write_text({HELPERS!r})"
    page.evaluate("(code) => python.call('builtins', 'exec', [code, {}])", code)


@pytest.fixture(scope="module")
def running(module_page, site_url):
    start_python(module_page, site_url)
    define_helpers(module_page)
    return module_page


def test_loading_reports_rising_progress_and_then_ready(running):
    states = running.evaluate("states")
    progress = [state["progress"] for state in states]
    assert len(progress) > 5
    assert progress == sorted(progress)
    assert [state["phase"] for state in states] == ["loading"] * (len(states) - 1) + ["ready"]


def test_it_is_the_real_runtime(running):
    assert running.evaluate("python.call('platform', 'system')") == "Emscripten"


@pytest.mark.parametrize("module", ["asyncio", "numpy", "PIL.Image", "erdlite.bridge.session"])
def test_what_every_start_imports_is_bytecode(running, module):
    expression = f"__import__('importlib').import_module({module!r}).__file__"
    assert running.evaluate("(text) => call('evaluate', [text])", expression).endswith(".pyc")


def test_arguments_arrive_as_python_values(running):
    found = running.evaluate("""call("describe", [
      null, -Infinity, { a: [1.5, "é"] }, new Uint8Array([0, 65, 66]).subarray(1), new Uint8Array([67]).buffer,
      new Float32Array([0.5]), { data: new Uint8ClampedArray([1, 2]), shape: [1, 2] },
    ], { kwargs: { factor: 4 } })""")
    assert found == [
        "None",
        "-inf",
        "{'a': [1.5, 'é']}",
        "b'AB'",
        "b'C'",
        "array([0.5], dtype=float32)",
        "array([[1, 2]], dtype=uint8)",
        "{'factor': 4}",
    ]


@pytest.mark.parametrize(
    ("expression", "kind", "shape", "values"),
    [
        ("np.arange(6, dtype=np.uint16).reshape(2, 3).T", "Uint16Array", [3, 2], [0, 3, 1, 4, 2, 5]),
        ("np.array([1, 2], '>u2')", "Uint16Array", [2], [1, 2]),
        ("np.array([True, False])", "Uint8Array", [2], [1, 0]),
        ("np.array([-7], np.int64)", "Int32Array", [1], [-7]),
        ("np.array([2**40], np.int64)", "Float64Array", [1], [2**40]),
        ("np.zeros((0, 2), np.float32)", "Float32Array", [0, 2], []),
    ],
)
def test_arrays_come_back_typed_with_their_shape(running, expression, kind, shape, values):
    script = "(text) => call('evaluate', [text]).then(({ data, shape }) => [data.constructor.name, shape, [...data]])"
    assert running.evaluate(script, expression) == [kind, shape, values]


def test_other_values_come_back_as_plain_data(running):
    expression = "{'point': Point(np.float32(0.5), float('inf')), 3: (None, np.True_), 'file': b'AB'}"
    script = "(text) => call('evaluate', [text]).then((value) => ({ ...value, file: [...value.file] }))"
    assert running.evaluate(script, expression) == {
        "point": {"x": 0.5, "y": float("inf")},
        "3": [None, True],
        "file": [65, 66],
    }


def test_a_generator_streams_and_other_calls_run_between_its_items(running):
    events = running.evaluate("""async () => {
      const events = [];
      const onItem = ({ data }) => {
        events.push(data[0]);
        if (data[0] === 0) call("evaluate", ["'quick'"]).then((value) => events.push(value));
      };
      events.push(await call("count", [3], { onItem }));
      await call("take_log");
      return events;
    }""")
    assert events in ([0, "quick", 1, 2, "end"], [0, 1, "quick", 2, "end"])


def test_aborting_closes_an_endless_generator_without_a_restart(running):
    name, seen, log = running.evaluate("""async () => {
      const stop = new AbortController();
      const seen = [];
      const onItem = ({ data }) => seen.push(data[0]) === 2 && stop.abort();
      const { name } = await fault(call("count", [1e9], { onItem, signal: stop.signal }));
      return [name, seen, await call("take_log")];
    }""")
    assert (name, seen, log) == ("AbortError", [0, 1], [0, 1, "closed"])


def test_errors_and_warnings_arrive_as_plain_text(running):
    fault, warnings = running.evaluate("""async () => {
      const warnings = [];
      return [await fault(call("warn_and_refuse", [], { onWarning: (text) => warnings.push(text) })), warnings];
    }""")
    assert fault == {"name": "PythonError", "kind": "user", "type": "LimitError", "message": "too large"}
    assert warnings == ["only the first <frame>"] * 2


@pytest.mark.parametrize(
    ("expression", "kind", "message"),
    [
        ("1 / 0", "python", "ZeroDivisionError: division by zero"),
        ("__import__('sys').exit(3)", "python", "SystemExit: 3"),
        ("object()", "python", "TypeError: a value of type object cannot be passed to the page"),
        ("[np.empty(2**31 - 99, np.uint8) for _ in range(3)]", "memory", "The browser ran out of memory."),
    ],
)
def test_python_survives_a_failed_call(running, expression, kind, message):
    fault = running.evaluate("(text) => fault(call('evaluate', [text]))", expression)
    assert (fault["kind"], fault["message"]) == (kind, message)
    assert running.evaluate("call('evaluate', ['6 * 7'])") == 42


def test_an_asynchronous_function_is_awaited(running):
    assert running.evaluate("call('later', [4])") == 0.25
    assert running.evaluate("fault(call('later', [0]))")["type"] == "ZeroDivisionError"


def test_a_hosted_package_is_loaded_when_first_called(running):
    present = "call('evaluate', [`__import__('importlib.util').util.find_spec('micropip') is not None`])"
    assert not running.evaluate(present)
    assert "numpy" in running.evaluate("python.call('micropip', 'freeze')")
    assert running.evaluate(present)


@pytest.mark.console_errors("Failed to load resource")
def test_scipy_is_installed_and_stored_on_request_even_after_a_failed_try(running):
    stored = (
        "async () => (await (await caches.open((await caches.keys())[0])).keys()).some(({ url }) => /scipy/.test(url))"
    )
    running.context.route("**/scipy-*", lambda route: route.abort())
    assert running.evaluate("fault(python.install('scipy'))")["kind"] == "load"
    assert not running.evaluate(stored)
    running.context.unroute("**/scipy-*")
    running.evaluate("python.install('scipy')")
    assert running.evaluate("python.call('scipy.special', 'gamma', [5])") == 24
    assert running.evaluate(stored)


def test_a_package_that_we_do_not_host_is_refused(running):
    fault = running.evaluate("fault(python.call('micropip', 'install', ['requests']))")
    assert fault["kind"] == "python"
    assert "requests" in fault["message"]


@pytest.mark.console_errors("Failed to load resource")
def test_each_failure_to_start_is_reported_and_can_be_retried(page, site_url):
    failures = {
        "**/assets/worker.js*": lambda route: route.abort(),
        "**/python_stdlib.zip*": lambda route: route.fulfill(status=404),
        "**/pyodide.asm.mjs": lambda route: route.abort(),
        "**/pyodide.asm.wasm*": lambda route: route.abort(),
        "**/numpy-*": lambda route: route.fulfill(body="<p>Sign in to this network</p>"),
    }
    for pattern, failure in failures.items():
        page.context.route(pattern, failure)
        start_python(page, site_url)
        fault = page.evaluate("fault(python.call('math', 'sqrt', [4]))")
        assert fault["kind"] == "load", pattern
        assert "Check your connection" in fault["message"], pattern
        assert page.evaluate("python.state") == {"phase": "failed", "progress": 0, "message": fault["message"]}
        page.context.unroute(pattern)
        page.evaluate("async () => { for (const name of await caches.keys()) await caches.delete(name) }")
    assert page.evaluate("() => (python.restart(), python.call('math', 'sqrt', [4]))") == 2

    # A worker that ends without a word is noticed too.
    page.workers[-1].evaluate("() => { setTimeout(() => close()) }")
    page.wait_for_function("() => python.state.phase === 'failed'")
    assert page.evaluate("fault(python.ready())")["kind"] == "dead"


@pytest.mark.console_errors("Failed to load resource")
def test_a_failed_download_is_no_uncaught_error_in_a_worker_that_lives_on(page, site_url, complaints):
    page.add_init_script("Worker.prototype.terminate = () => {}")
    page.context.route("**/python_stdlib.zip*", lambda route: route.fulfill(status=404))
    start_python(page, site_url)
    assert page.evaluate("fault(python.ready())")["kind"] == "load"
    page.wait_for_timeout(2000)  # for Pyodide to ask for the file
    assert not [text for text in complaints if text.startswith("uncaught")]


@pytest.mark.console_errors("")  # Pyodide logs a crash at length
def test_a_second_instance_can_hang_and_crash_without_harming_the_first(running):
    running.evaluate("() => (window.second = new Python()).ready()")
    assert running.evaluate("fault(second.call('helpers', 'take_log'))")["type"] == "ModuleNotFoundError"

    running.evaluate("() => { window.stuck = fault(second.call('builtins', 'exec', ['while True: pass', {}])) }")
    assert running.evaluate("Promise.all([python.responds(60_000), second.responds(200)])") == [True, False]
    assert running.evaluate("() => (second.restart(), stuck)")["kind"] == "dead"
    assert running.evaluate("second.call('math', 'sqrt', [9])") == 3

    assert running.evaluate("fault(second.call('os', 'abort'))")["kind"] == "dead"
    assert running.evaluate("[python.state.phase, second.state.phase]") == ["ready", "failed"]
