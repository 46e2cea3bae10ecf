"""What makes the site installable and usable offline: icons, the web manifest and the service worker's list."""

import json

from builder.commands import run
from builder.pages import THEME_COLOUR
from builder.paths import BUILDER, SITE
from builder.runtime import describe
from builder.steps import Files, cached_step, inside

SERVICE_WORKER = "service-worker.js"
LOGO = SITE / "styles" / "logo.svg"
ONLY_IF_ASKED = ("runtime/scipy-",)  #: too large to store for visitors who never use it


def app_files() -> Files:
    script = BUILDER / "icons.js"
    inputs = [LOGO, script, BUILDER / "pages.py"]
    icons = cached_step("icons", inputs, lambda out: run("node", script, LOGO, out, THEME_COLOUR))
    manifest = {
        "name": "erdlite",
        "description": "Enlarge images with triangle meshes that keep edges sharp",
        "start_url": "./",
        "scope": "./",
        "display": "standalone",
        "theme_color": THEME_COLOUR,
        "background_color": THEME_COLOUR,
        "icons": [
            {"src": f"icons/{purpose}-{size}.png", "sizes": f"{size}x{size}", "type": "image/png", "purpose": purpose}
            for purpose in ("any", "maskable")
            for size in (192, 512)
        ],
        "shortcuts": [{"name": "Lessons", "url": "lessons/"}],
    }
    return inside("icons", icons) | {"manifest.webmanifest": json.dumps(manifest, indent=2).encode()}


def with_service_worker(files: Files) -> Files:
    """Put the hash of every other file at the top of the service worker, so that any change makes it a new one."""
    others = {path: content for path, content in files.items() if path != SERVICE_WORKER}
    listing = {"files": describe(others), "onlyIfAsked": [path for path in others if path.startswith(ONLY_IF_ASKED)]}
    return others | {SERVICE_WORKER: f"const DEPLOYMENT = {json.dumps(listing)};\n".encode() + files[SERVICE_WORKER]}
