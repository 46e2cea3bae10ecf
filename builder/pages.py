"""What every page has in its head."""

import hashlib
import posixpath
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

LINK = re.compile(r"""\b(src|href)="([^"?#]+)(?=")""")
#: People keep the addresses of pages, and a browser knows an installed site by that of its manifest.
PERMANENT = (".html", ".webmanifest")


def with_hash(address: str, content: bytes) -> str:
    """An address that no cache can answer with another version of the file."""
    return f"{address}?sha256={hashlib.sha256(content).hexdigest()}"


def complete_page(path: str, page: bytes, files: Files) -> bytes:
    """Add the content security policy, the icons and offline use to the page at `path`, and hash its links to files."""

    def add_hash(link: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(path), link[2]))
        return with_hash(link[0], files[target]) if target in files and not target.endswith(PERMANENT) else link[0]

    text = page.decode()
    if CHARSET not in text:
        raise BuildError(f"{path} must have {CHARSET} at the start of its head")
    return LINK.sub(add_hash, text.replace(CHARSET, HEAD.format(root="../" * path.count("/")), 1)).encode()
