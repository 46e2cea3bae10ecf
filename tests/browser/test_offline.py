"""The service worker: offline use, and moving from one deployment to the next."""

import hashlib
import re
from collections import Counter

import pytest
from playwright.sync_api import expect

from builder.offline import SERVICE_WORKER, with_service_worker
from builder.pages import complete_page
from builder.server import serving
from builder.site import write_site
from builder.steps import read_folder

HASHED = r"^$|^runtime/|^blob:|^manifest|\?sha256=[0-9a-f]{64}$|-[A-Z0-9]{8}\.js$"
STORED = """async () => {
  const keys = await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).keys()));
  return keys.flat().map((request) => request.url);
}"""

# Resolves to the state that the next service worker ends in.
UPDATE = """async () => {
  const registration = await navigator.serviceWorker.ready;
  await registration.update();
  const next = registration.installing ?? registration.waiting ?? registration.active;
  while (!["activated", "redundant"].includes(next.state)) await new Promise((end) => (next.onstatechange = end));
  return next.state;
}"""


def wait_until_stored(page):
    page.wait_for_function("() => navigator.serviceWorker.controller?.state === 'activated'")


def test_one_visit_is_enough_to_work_with_the_server_stopped(new_page, dist):
    page = new_page(service_workers="allow")
    download = page.get_by_role("button", name="Download PNG")
    with serving(dist, prefix="/offline/") as server:
        asked = []
        page.on("request", lambda request: asked.append(request.url.removeprefix(server.url)))
        page.goto(server.url)
        expect(download).to_be_enabled()
        page.get_by_label("Steps", exact=True).check()
        expect(page.locator("step-timeline:not(.unloaded, [aria-busy])")).to_be_visible()
        wait_until_stored(page)
        # Python's own files are checked against their hashes when they arrive.
        assert any(address.startswith("assets/painter.js") for address in asked)
        assert [address for address in asked if not re.search(HASHED, address)] == []
        sent = Counter(path.name for path in server.sent if "runtime" in path.relative_to(dist).parts)
        assert sent["pyodide.asm.wasm"] == 1
        assert [name for name, times in sent.items() if times > 1 or "scipy" in name] == []
    stored = {address.removeprefix(server.url).partition("?")[0] for address in page.evaluate(STORED)}
    assert stored == {name for name in read_folder(dist) if name != SERVICE_WORKER and "scipy-" not in name}
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")

    page.goto(server.url + "lessons")
    expect(page).to_have_url(server.url + "lessons/")
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    page.goto(server.url)
    expect(download).to_be_enabled()


@pytest.fixture
def deploy(dist, tmp_path):
    """Publishes a version of a small site, with the real service worker, in `tmp_path`. Returns its files' hashes."""
    built = read_folder(dist)
    files = {
        name: content for name, content in built.items() if name.startswith(("assets/offline", "icons", "manifest"))
    }
    files[SERVICE_WORKER] = built[SERVICE_WORKER].partition(b"\n")[2]

    def publish(version):
        assets = {"assets/main.js": f"window.version = '{version}'".encode(), f"assets/{version}.js": version.encode()}
        home = f'<!doctype html><meta charset="utf-8"><h1>{version}</h1><script src="assets/main.js"></script>'
        site = files | assets | {"index.html": complete_page("index.html", home.encode(), assets)}
        write_site(tmp_path, with_service_worker(site))
        return {hashlib.sha256(content).hexdigest() for name, content in site.items() if name != SERVICE_WORKER}

    return publish


def stored_hashes(page):
    return {address.partition("?sha256=")[2] for address in page.evaluate(STORED)}


def versions(page):
    """Those of the page and of its script."""
    return {page.get_by_role("heading").inner_text(), page.evaluate("version")}


def test_a_new_deployment_replaces_the_old_one_whole(new_page, deploy, tmp_path):
    page = new_page(service_workers="allow")
    first = deploy("first")
    with serving(tmp_path, prefix="/deployed/") as server:
        page.goto(server.url)
        wait_until_stored(page)
        assert stored_hashes(page) == first

        # A deployment that is only half uploaded is not taken.
        deploy("broken")
        (tmp_path / "assets" / "broken.js").unlink()
        assert page.evaluate(UPDATE) == "redundant"
        assert page.evaluate("async () => (await fetch('./')).text()").count("<h1>first") == 1

        second = deploy("second")
        server.sent.clear()
        assert page.evaluate(UPDATE) == "activated"
        assert {path.name for path in server.sent} == {SERVICE_WORKER, "index.html", "main.js", "second.js"}

    # New pages get the new version, while one that was open can still load its own.
    other = page.context.new_page()
    other.goto(server.url)
    assert versions(other) == {"second"}
    other.wait_for_timeout(300)
    read = "async (address) => (await fetch(address ?? document.querySelector('body script').src)).text()"
    assert page.evaluate(read, "assets/first.js") == "first"
    assert page.evaluate(read, None) == "window.version = 'first'"

    other.close()
    for _ in range(50):  # the browser takes a moment to forget a closed page
        page.reload()
        page.wait_for_timeout(200)
        if stored_hashes(page) == second:
            break
    assert versions(page) == {"second"}
    assert stored_hashes(page) == second


def test_a_visit_stores_again_what_the_browser_has_deleted(new_page, deploy, tmp_path):
    page = new_page(service_workers="allow")
    everything = deploy("only")
    with serving(tmp_path, prefix="/emptied/") as server:
        page.goto(server.url)
        wait_until_stored(page)
        page.evaluate("async () => { for (const name of await caches.keys()) await caches.delete(name) }")
        page.reload()
        for _ in range(300):
            if stored_hashes(page) == everything:
                break
            page.wait_for_timeout(100)
    assert stored_hashes(page) == everything
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")
    page.reload()
    assert versions(page) == {"only"}
