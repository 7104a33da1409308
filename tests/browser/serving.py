"""A real server in a subprocess, and a real Chromium. The benchmarks use them too."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
import urllib.request
from urllib.parse import urlsplit

PATIENCE = 120  # seconds; a cold machine compiles the solvers first

# The headless shell builds no window around each page, which saves a third of the work.
CHROMIUMS = ("chromium-headless-shell", "chromium", "chromium-browser")

SERVE = ("-m", "explorer", "serve", "--port", "0", "--no-browser")


def wait_for(condition, pause=time.sleep):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still false after {PATIENCE} s: {condition}")
        pause(0.02)
    return value


class Server:
    """`with Server("--prefix", "/a") as server`: `minimax-explorer serve` on a free port."""

    def __init__(self, *options, env=None, command=SERVE):
        self.output = ""
        self.process = subprocess.Popen(
            [sys.executable, *command, *map(str, options)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={**os.environ, "PYTHONUTF8": "1", **(env or {})},
            encoding="utf-8",
        )
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()
        self.url = self.wait_for_output(r"http://\S+")[0]
        self.port = urlsplit(self.url).port

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def _read(self):
        with self.process.stdout as lines:
            for line in lines:
                self.output += line

    def wait_for_output(self, pattern):
        wait_for(lambda: re.search(pattern, self.output) or not self._reader.is_alive())
        if not (match := re.search(pattern, self.output)):
            raise RuntimeError(f"The server ended without saying {pattern!r}:\n{self.output}")
        return match

    def health(self):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"{self.url}health", timeout=PATIENCE) as answer:
            return json.load(answer)

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        try:
            return self.process.wait(30)
        except subprocess.TimeoutExpired:
            self.process.kill()
            raise
        finally:
            self._reader.join(30)


def launch_chromium(playwright):
    """The Chromium on PATH if there is one, and Playwright's own otherwise."""
    path = next(filter(None, map(shutil.which, CHROMIUMS)), None)
    return playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
