"""Servers behind nginx on loopback, with the manual's own lines."""

import re
import shutil
import subprocess
from contextlib import ExitStack, contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests import inputs
from tests.browser.harness import ROOT, Server, free_port, wait_until_listening
from tests.browser.test_classroom import sees_the_forks, with_two_forks

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
LOGIN = "--password", "sesame", "--origin", "{proxy}"

pytestmark = pytest.mark.skipif(not NGINX, reason="nginx is not installed")


@contextmanager
def behind_nginx(folder, *options, machines=1, without=""):
    """Gives the proxy's address, and the servers."""
    port, manual = free_port(), (ROOT / "docs" / "serving.md").read_text("utf-8")
    location, upstream = re.findall("```nginx(.*?)```", manual, re.DOTALL)
    options = [option.replace("{proxy}", f"127.0.0.1:{port}") for option in options]
    options += ["--host", "127.0.0.1", "--prefix", "/flipscope"]
    with ExitStack() as stack:
        servers = []
        for number in range(machines):
            (own := folder / f"machine{number}").mkdir()
            servers.append(stack.enter_context(Server.of_command(own, *options)))
        addresses = iter(f"127.0.0.1:{server.port}" for server in servers * 2)
        upstream = re.sub(r"[\w.]+:5006", lambda _: next(addresses), upstream)
        location = location.replace("127.0.0.1:5006", "flipscope").replace(without, "")
        folders = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        (folder / "nginx.conf").write_text(
            "daemon off; master_process off; pid nginx.pid; events {} http { "
            + "log_format chosen '$uri $upstream_addr'; access_log chosen.log chosen; "
            + "".join(f"{name}_temp_path {name}; " for name in folders)
            + f"{upstream} server {{ listen 127.0.0.1:{port}; {location} }} }}"
        )
        command = [NGINX, "-p", folder, "-c", "nginx.conf", "-e", "log"]
        nginx = stack.enter_context(subprocess.Popen(command))
        stack.callback(nginx.terminate)
        wait_until_listening(nginx, port)
        yield f"http://127.0.0.1:{port}/flipscope", servers


@pytest.fixture
def proxy(tmp_path):
    with behind_nginx(tmp_path, *LOGIN) as (address, _):
        yield address


def test_a_wrong_origin_says_what_to_set(visit, tmp_path):
    host = "proxy_set_header Host $http_host;"  # with it, Tornado may accept any origin setting
    with behind_nginx(tmp_path, "--origin", "x.test", without=host) as (address, _):
        visitor = visit(url=address + "/", ready="[role=alert]")
        expect(visitor.message).to_contain_text(f"--origin {urlsplit(address).netloc}")
        visitor.leave()


@pytest.mark.parametrize("slash", ["/", ""])
def test_a_link_survives_a_proxy_an_empty_name_and_a_mistyped_password(visit, proxy, slash):
    visitor = visit(f"{slash}?instance=queens:size=6&algorithm=novelty%2B&step=3", proxy, "form")
    visitor.log_in(" ", "sesame")
    expect(visitor.message).to_contain_text("Give a name")
    for _ in range(2):
        with visitor.page.expect_navigation():
            visitor.log_in("student", "seasame")
        expect(visitor.message).to_contain_text("That password is not right")
    visitor.log_in("student", "sesame")
    visitor.sees_step(3, "Novelty+")
    expect(visitor.page).to_have_url(re.compile(f"^{proxy}/\\?instance=queens:size=6"))
    visitor.upload(inputs.FOLDER / "clean.cnf")
    expect(visitor.formula).to_have_text("clean.cnf")
    assert not visitor.leave()


def test_a_visitor_stays_on_one_of_two_servers_and_moves_to_the_other_if_it_ends(visit, tmp_path):
    """They share a state folder, as the manual says to."""
    with behind_nginx(tmp_path, *LOGIN, machines=2) as (address, servers):
        visitor = visit("/?instance=queens", address, "form")
        visitor.log_in("student", "sesame")
        visitor.page.locator(".card").first.wait_for()
        with_two_forks(visitor, tmp_path)
        for _ in range(3):
            visitor.page.reload()
            visitor.sees_step(27, "your hand")
        visitor.settle()
        (port,) = set(re.findall(r"/ws [\d.]+:(\d+)", (tmp_path / "chosen.log").read_text()))
        with visitor.page.expect_navigation():
            next(server for server in servers if server.port == int(port)).process.kill()
        sees_the_forks(visitor)
        visitor.leave()
