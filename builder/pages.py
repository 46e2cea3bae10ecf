"""What every page has in its head."""

import hashlib
import re

from builder.commands import BuildError
from builder.steps import Files

THEME_COLOUR = "#3a35e0"

# WebAssembly needs 'wasm-unsafe-eval', and the code editor writes its own style sheets.
POLICY = (
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' blob: data:; connect-src 'self' blob: data:; object-src 'none'; base-uri 'none'; form-action 'none'"
)

CHARSET = '<meta charset="utf-8">'
HEAD = f"""{CHARSET}
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="theme-color" content="{THEME_COLOUR}">
<link rel="manifest" href="{{root}}manifest.webmanifest">
<link rel="icon" href="{{root}}icons/icon.svg" type="image/svg+xml">
<link rel="apple-touch-icon" href="{{root}}icons/maskable-192.png">
<script type="module" src="{{root}}assets/offline.js" async></script>"""

ASSET_LINK = re.compile(r"""\b(?:src|href)="[./]*(assets/[^"?]+)(?=")""")


def complete_page(path: str, page: bytes, assets: Files) -> bytes:
    """Add the content security policy, the icons and offline use to the page at `path` in the site.

    Links to assets get their hashes, so that no cache can pair the page with another version's script.
    """

    def add_hash(link: re.Match[str]) -> str:
        return f"{link[0]}?sha256={hashlib.sha256(assets[link[1]]).hexdigest()}" if link[1] in assets else link[0]

    text = page.decode()
    if CHARSET not in text:
        raise BuildError(f"{path} must have {CHARSET} at the start of its head")
    return ASSET_LINK.sub(add_hash, text.replace(CHARSET, HEAD.format(root="../" * path.count("/")), 1)).encode()
