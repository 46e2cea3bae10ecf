"""A small client of Marionette, the form of WebDriver that Firefox speaks itself.

Playwright drives only its own build of Firefox, and Debian has no geckodriver. Each message is its length, a colon,
and JSON.
"""

import contextlib
import json
import socket
import subprocess
import time
from dataclasses import dataclass

PATIENCE = 120  # seconds


@contextlib.contextmanager
def launch_firefox(program, profile):
    # With port 0, Firefox takes a free one and writes it into the profile.
    (profile / "user.js").write_text('user_pref("marionette.port", 0);', encoding="utf-8")
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            port, deadline = profile / "MarionetteActivePort", time.monotonic() + PATIENCE
            while not (port.exists() and port.stat().st_size):
                assert time.monotonic() < deadline, "Firefox did not start"
                time.sleep(0.1)
            with socket.create_connection(("127.0.0.1", int(port.read_text(encoding="utf-8"))), PATIENCE) as line:
                yield Firefox(line.makefile("rwb"))
        finally:
            process.terminate()


class Firefox:
    def __init__(self, stream):
        self._stream = stream
        self._receive()  # its greeting
        self.send("NewSession")

    def get(self, url):
        self.send("Navigate", url=url)

    def execute_script(self, script):
        return self.send("ExecuteScript", script=script, args=[])["value"]

    def find_element(self, using, value):
        (reference,) = self.send("FindElement", using=using, value=value)["value"].values()
        return Element(self, reference)

    def send(self, command, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%b" % (len(message), message))
        self._stream.flush()
        *_, error, result = self._receive()
        assert not error, f"{command}: {error['message']}"
        return result

    def _receive(self):
        length = b""
        while (digit := self._stream.read(1)).isdigit():
            length += digit
        return json.loads(self._stream.read(int(length)))


@dataclass
class Element:
    firefox: Firefox
    reference: str

    def click(self):
        self.firefox.send("ElementClick", id=self.reference)

    def send_keys(self, text):
        self.firefox.send("ElementSendKeys", id=self.reference, text=text)
