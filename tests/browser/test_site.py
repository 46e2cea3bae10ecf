"""The built site as a whole."""

import io
import json
import re
from urllib.parse import urljoin

import pytest
from PIL import Image

from builder.pages import POLICY
from builder.paths import ROOT


def test_every_page_sets_the_policy_before_it_loads_anything(dist):
    pages = {path: path.read_text(encoding="utf-8") for path in dist.rglob("*.html")}
    assert dist / "lessons" / "index.html" in pages
    for path, text in pages.items():
        assert POLICY in re.split("<script|<link|<style", text)[0], path


@pytest.mark.console_errors("Content Security Policy")
def test_the_pages_own_policy_blocks_inline_scripts(page, dist):
    # Served with no headers, as by a static host.
    page.route("**/*", lambda route: route.fulfill(body="", content_type="text/javascript"))
    page.route("**/notices.html", lambda route: route.fulfill(path=dist / "notices.html"))
    page.goto("http://127.0.0.1/notices.html")
    with page.expect_console_message(lambda message: "Content Security Policy" in message.text):
        page.evaluate("document.head.append(Object.assign(document.createElement('script'), { text: 'ran = 1' }))")
    assert not page.evaluate("'ran' in window")


def test_the_manifest_is_valid_and_stays_under_the_sub_path(page, site_url):
    page.goto(site_url + "notices.html")
    found = page.context.new_cdp_session(page).send("Page.getAppManifest")
    assert found["errors"] == []
    assert found["manifest"]["startUrl"] == found["manifest"]["scope"] == site_url
    icons = json.loads(found["data"])["icons"]
    assert {icon["sizes"] for icon in icons} == {"192x192", "512x512"}
    for icon in icons:
        picture = Image.open(io.BytesIO(page.request.get(urljoin(found["url"], icon["src"])).body()))
        assert f"{picture.width}x{picture.height}" == icon["sizes"]
        assert len(picture.getcolors(1 << 20)) > 2, "the icon is blank"


def test_the_notices_cover_what_is_shipped(page, site_url, dist, check_axe):
    page.goto(site_url + "notices.html")
    listed = {title.split()[0].lower() for title in page.locator("summary").all_inner_texts()}
    wheels = {path.name.split("-")[0] for path in dist.rglob("*.whl")}
    libraries = json.loads((ROOT / "package.json").read_text(encoding="utf-8"))["dependencies"]
    assert wheels >= {"numpy", "pillow", "erdlite"}
    assert listed >= wheels | set(libraries)
    check_axe(page)
