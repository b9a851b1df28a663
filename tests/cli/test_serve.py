import socket
import sys
from urllib.parse import urlsplit

import pytest
from bokeh.server.util import check_allowlist, create_hosts_allowlist

from views.shell import server, workers


@pytest.fixture
def served(monkeypatch):
    """What Panel would have been asked to serve with."""

    def serve(_page, **options):
        asked.update(options)
        sys.exit(0)

    asked = {}
    monkeypatch.setattr(server.pn, "serve", serve)
    monkeypatch.setattr(server.webbrowser, "open", lambda _: True)
    monkeypatch.setattr(workers, "bind_sockets", lambda *_: [])
    return asked


@pytest.mark.parametrize(
    ("origin", "page", "is_allowed"),
    [
        ("lab.example.edu", "http://lab.example.edu:5006", True),
        ("lab.example.edu", "https://lab.example.edu", True),
        ("lab.example.edu", "http://localhost:5006", True),
        ("https://Lab.example.edu/", "https://lab.example.edu", True),
        ("lab.example.edu:443", "https://lab.example.edu", True),
        ("https://lab.example.edu:8443", "https://lab.example.edu:8443", True),
        ("lab.example.edu:8443", "https://lab.example.edu", False),
        ("lab.example.edu", "https://lab.example.edu:8443", False),
        ("lab.example.edu", "https://other.example.edu", False),
        ("lab.example.edu", "http://localhost", False),
    ],
)
def test_which_pages_may_connect(flipscope, served, origin, page, is_allowed):
    assert flipscope("serve", "--origin", origin)[0] == 0
    allowed = create_hosts_allowlist(served["websocket_origin"], None)
    assert check_allowlist(urlsplit(page).netloc, allowed) == is_allowed


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("--host", "::1", "For IPv6 give a name"),
        ("--host", "", "--host must be"),
        ("--host", "a..b", "--host must be"),
        ("--origin", "[::1]:5006", "--origin must be"),
        ("--origin", "lab.example.edu:port", "--origin must be"),
        ("--origin", "", "--origin must be"),
        ("--password", "", "password is empty"),
        ("--prefix", "/a b", "--prefix must be a path"),
        ("--prefix", "https://lab.example.edu/sat", "--prefix must be a path"),
        ("--memory", "0", "--memory must be"),
        ("--memory", "nan", "--memory must be"),
        ("--workers", "0", "--workers"),
        ("--workers", "two", "--workers"),
    ],
)
def test_bad_input_serves_nothing(flipscope, served, option, value, message):
    code, _, errors = flipscope("serve", option, value)
    assert (code, served) == (1, {}) and message in errors


def test_an_empty_password_in_the_environment_is_refused_too(flipscope, served, monkeypatch):
    monkeypatch.setenv("FLIPSCOPE_PASSWORD", "")
    assert (flipscope("serve")[0], served) == (1, {})
    monkeypatch.setenv("FLIPSCOPE_PASSWORD", "sesame")
    assert (flipscope("serve")[0], served["basic_auth"]) == (0, "sesame")


def test_a_login_holds_for_every_server_with_that_password_and_no_other(flipscope, served):
    secrets = []
    for password in ("sesame", "sesame", "other"):
        flipscope("serve", "--password", password)
        secrets.append(served["cookie_secret"])
    assert secrets[0] == secrets[1] != secrets[2]


def test_without_fork_there_is_one_worker_and_it_says_so(flipscope, served, monkeypatch, caplog):
    monkeypatch.delattr("os.fork", raising=False)
    assert flipscope("serve", "--workers", 4)[0] == 0 and served
    assert "cannot fork, so it serves with one worker, not 4" in caplog.text


@pytest.mark.parametrize("count", [1, 2])
def test_a_port_in_use_is_one_message(flipscope, count):
    """Even by another server's workers, whose sockets would let ours join them."""
    is_shared = hasattr(socket, "SO_REUSEPORT")
    with socket.create_server(("127.0.0.1", 0), reuse_port=is_shared) as taken:
        port = taken.getsockname()[1]
        options = "--no-browser", "--host", "127.0.0.1", "--port", port, "--workers", count
        code, _, errors = flipscope("serve", *options)
    assert code == 1 and f"Cannot listen on 127.0.0.1, port {port}" in errors
