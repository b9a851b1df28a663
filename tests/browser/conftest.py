"""A real server on loopback, and real browsers that visit it."""

import pytest
from playwright.sync_api import expect

from tests.browser.harness import TIMEOUT, Server, Visitor
from views.exports.browser import open_browser

expect.set_options(timeout=TIMEOUT)


@pytest.fixture(scope="session")
def browser():
    with open_browser() as opened:
        yield opened


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server.of_app(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Opens the page as a new visitor. Nothing may go wrong, in the browser or on the server."""
    visitors, logged = [], len(server.log())

    def open_page(query="", url=server.url, ready=".card", **options):
        visitors.append(Visitor(browser, **options))
        return visitors[-1].open(url + query, ready)

    yield open_page
    faults = [fault for visitor in visitors for fault in visitor.leave()]
    assert not faults
    assert not server.faults(logged), "\n".join(server.faults(logged))
