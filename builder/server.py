"""A static file server on loopback, for `build.py serve`, the browser tests and the benchmark."""

import contextlib
import os
import sys
import threading
from collections.abc import Iterator
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from builder.pages import POLICY

# Named here because the system's own table is incomplete on some platforms, and browsers insist on these.
TYPES = {
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".webp": "image/webp",
    ".wasm": "application/wasm",
    ".webmanifest": "application/manifest+json",
}


class SiteServer(ThreadingHTTPServer):
    """Serves `folder` under the path `prefix`. Port 0 takes any free one."""

    request_queue_size = 64
    allow_reuse_address = os.name != "nt"  # there it would let two servers share a port

    def __init__(self, folder: Path, port: int = 0, prefix: str = "/") -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self.folder = folder
        self.prefix = prefix
        self.url = f"http://127.0.0.1:{self.server_port}{prefix}"
        self.sent: list[Path] = []  #: every file sent in full, in order

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # browsers hang up whenever they like
            super().handle_error(request, client_address)


@contextlib.contextmanager
def serving(folder: Path, port: int = 0, prefix: str = "/") -> Iterator[SiteServer]:
    """Run a server in the background."""
    with SiteServer(folder, port, prefix) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


class _Handler(SimpleHTTPRequestHandler):
    server: SiteServer
    extensions_map = SimpleHTTPRequestHandler.extensions_map | TYPES
    protocol_version = "HTTP/1.1"  # browsers ignore the tags of an older one
    tag = ""

    def send_head(self) -> Any:
        if not self.path.startswith(self.server.prefix):
            return self.send_error(HTTPStatus.NOT_FOUND)
        self.directory = str(self.server.folder)
        # Dates in HTTP are whole seconds, which would hide a quick rebuild, so files are told apart by a finer tag.
        path = Path(self.translate_path(self.path))
        with contextlib.suppress(OSError, ValueError):
            self.tag = f'"{(path / "index.html" if path.is_dir() else path).stat().st_mtime_ns}"'
        if self.tag and self.tag == self.headers["If-None-Match"]:
            self.send_response(HTTPStatus.NOT_MODIFIED)
            return self.end_headers()
        return super().send_head()

    def translate_path(self, path: str) -> str:
        return super().translate_path("/" + path.removeprefix(self.server.prefix))

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")
        self.send_header("Connection", "close")  # so that a stopped server stops answering
        if self.tag:
            self.send_header("ETag", self.tag)
        self.send_header("Content-Security-Policy", POLICY)  # a page's own policy does not reach its workers
        super().end_headers()

    def copyfile(self, source: Any, outputfile: Any) -> None:
        if hasattr(source, "name"):  # a folder's listing has none
            self.server.sent.append(Path(source.name))
        super().copyfile(source, outputfile)

    def log_message(self, format: str, *args: Any) -> None:
        """Keep the terminal for the address and for real errors."""
