"""A server on loopback, for the benchmarks of the page."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

ROOT = Path(__file__).parents[1]


@contextmanager
def serving(
    checkout: Path = ROOT, command_options: str | None = None, **environment: str
) -> Iterator[tuple[str, int]]:
    """Runs `panel serve app.py`, or with options `flipscope serve`. Gives its address and id."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = f"--port {port} --address 127.0.0.1 --allow-websocket-origin 127.0.0.1:{port}"
    command = [sys.executable, "-m", "panel", "serve", "app.py", *options.split()]
    if command_options is not None:
        options = f"--port {port} --host 127.0.0.1 --no-browser {command_options}"
        command = [sys.executable, "-m", "sls.cli", "serve", *options.split()]
    environment |= {"PYTHONPATH": str(checkout)}
    quiet = subprocess.DEVNULL
    server = subprocess.Popen(
        command, cwd=checkout, env=os.environ | environment, stdout=quiet, stderr=quiet
    )
    try:
        while server.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.02)
        yield f"http://127.0.0.1:{port}/{'app' if command_options is None else ''}", server.pid
    finally:
        server.kill()
        server.wait()


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-headless-shell")
        )


def print_row(label: str, figures: list[float]) -> None:
    ratio = [f"{figures[0] / figures[1]:.2f}" if figures[1] else "–"] if figures[1:] else []
    print(
        "|", " | ".join([label, *(f"{figure:.0f}" for figure in figures), *ratio]), "|", flush=True
    )
