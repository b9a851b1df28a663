"""Serving the page from Python, as `flipscope serve` does."""

import hashlib
import os
import re
import signal
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import panel as pn
from tornado.httputil import HTTPHeaders, HTTPServerRequest
from tornado.web import OutputTransform, RedirectHandler

from sls import InputError
from views.lessons.checking import WAIT_SECONDS, warn_of_mistakes
from views.shell import workers
from views.shell.page import page, prepare_process, start_sweeping
from views.shell.settings import ServerSettings
from views.shell.sockets import serve_on

LOOPBACK = ("localhost", "127.0.0.1")
HTTP, HTTPS = 80, 443


def serve(
    settings: ServerSettings,
    host: str,
    port: int,
    origins: list[str],
    password: str | None,
    browser: bool,
    prefix: str = "",
    worker_count: int = 1,
) -> None:
    """Serve until interrupted. `origins` are further names that visitors reach this machine by."""
    prefix, origins = checked_prefix(prefix), allowed_origins(host, port, origins)
    prepare_process(settings.memory)
    # A fork must wait for the whole check, since a thread's locks would stay taken in the workers.
    warn_of_mistakes(settings.lessons, WAIT_SECONDS if worker_count == 1 else None)
    sockets = workers.listen(host, port, worker_count)
    address = f"http://{host}:{port}{prefix}"
    print(f"Launching server at {address}", flush=True)
    if browser:
        webbrowser.open(f"{address}/")
    worker = workers.fork(len(sockets))
    start_sweeping()
    server = _panel_server(settings, origins, password, prefix)
    serve_on(server, sockets[worker])
    if len(sockets) > 1:  # a worker that left at Ctrl-C would not be replaced
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    server.start()
    server.io_loop.start()


def _panel_server(
    settings: ServerSettings, origins: list[str], password: str | None, prefix: str
) -> Any:
    login = password and {
        "basic_auth": password,
        "cookie_secret": _cookie_secret(password),
        "login_template": str(Path(__file__).with_name("login.jinja")),
    }
    to_the_page = {"url": f"{prefix}/", "permanent": False}  # the query goes along
    return pn.serve(
        lambda: page(settings),
        address="127.0.0.1",
        prefix=prefix,
        extra_patterns=[("/app/?", RedirectHandler, to_the_page)],  # where `panel serve` has it
        transforms=[_slash_adder(prefix)],
        websocket_origin=origins,
        title="Flipscope",
        start=False,
        show=False,
        verbose=False,
        **(login or {}),
    )


def _cookie_secret(password: str) -> str:
    """A login holds for every server with this password, and after a restart."""
    return hashlib.pbkdf2_hmac("sha256", os.fsencode(password), b"flipscope", 200_000).hex()


def _slash_adder(prefix: str) -> type[OutputTransform]:
    """Workaround (Panel 1.9): from "/prefix" it leads to "./login", which is outside the prefix."""

    class SlashAdder(OutputTransform):
        def __init__(self, request: HTTPServerRequest) -> None:
            self.path, self.query = request.path, request.query

        def transform_first_chunk(
            self, status_code: int, headers: HTTPHeaders, chunk: bytes, finishing: bool
        ) -> tuple[int, HTTPHeaders, bytes]:
            if self.path == prefix and "Location" in headers:
                headers["Location"] = f"{prefix}/?{self.query}".removesuffix("?")
            return status_code, headers, chunk

    return SlashAdder


def checked_prefix(path: str) -> str:
    """As "/class/sat", or "" for none."""
    parts = [part for part in path.split("/") if part]
    if not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in parts):
        raise InputError(f'--prefix must be a path, such as /flipscope, not "{path}".')
    return "".join(f"/{part}" for part in parts)


def allowed_origins(host: str, port: int, origins: list[str]) -> list[str]:
    """The pages that may open the websocket, each as "name:port"."""
    if ":" in host or "/" in host or not host:
        raise InputError(
            f'--host must be a name or an IPv4 address, not "{host}". '
            "For IPv6 give a name, such as localhost."
        )
    allowed = [(name, port) for name in (*LOOPBACK, _name_and_port(host, "--host")[0])]
    for origin in origins:
        name, given = _name_and_port(origin, "--origin")
        # Browsers leave out a proxy's usual port, and Bokeh takes that for 80, even under HTTPS.
        ports = {None: [port, HTTP], HTTPS: [HTTPS, HTTP]}.get(given, [given or port])
        allowed += [(name, each) for each in ports]
    return [f"{name}:{each}" for name, each in dict.fromkeys(allowed)]


def _name_and_port(address: str, option: str) -> tuple[str, int | None]:
    """The name is spelled as a browser sends it."""
    with suppress(ValueError):
        url = urlsplit(address if "://" in address else f"//{address}")
        if url.hostname and ":" not in url.hostname:  # Bokeh cannot allow an IPv6 address
            return url.hostname.encode("idna").decode(), url.port
    raise InputError(
        f'{option} must be a name or an IPv4 address, such as lab.example.edu, not "{address}".'
    )
