"""Several workers on one port, and work that outlasts a worker and the server."""

import asyncio
import os
import shutil
import signal
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.classroom import LARGEST, USUAL, join_all
from tests.browser.harness import Server
from tests.browser.test_classroom import sees_the_forks, with_two_forks
from tests.waiting import DEADLINE, wait_until

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="there is only one worker")


def workers_of(server):
    """Once both have been forked. The compiler's process may be another child."""
    parent = psutil.Process(server.process.pid)

    def found():
        return [child for child in parent.children() if child.cmdline() == parent.cmdline()]

    wait_until(lambda: len(found()) == 2)
    return found()


def connections(worker):
    return sum(each.status == psutil.CONN_ESTABLISHED for each in worker.net_connections())


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def simulated(visits):
    with ThreadPoolExecutor() as pool:  # Playwright has this thread's event loop
        return pool.submit(asyncio.run, visits).result()


def test_killed_workers_are_replaced_and_the_visitor_has_the_file_forks_and_step(visit, tmp_path):
    with Server.of_command(tmp_path, "--workers", 2) as server:
        visitor = visit("?instance=queens", url=server.url)
        with_two_forks(visitor, tmp_path)
        visitor.settle()
        killed = workers_of(server)
        with visitor.page.expect_navigation():  # the page reloads by itself
            for worker in killed:
                worker.kill()
        sees_the_forks(visitor)
        assert not set(killed) & set(workers_of(server)) and not server.faults()
        visitor.leave()


def test_a_restart_keeps_the_login_and_the_work_or_says_what_is_gone(visit, tmp_path, monkeypatch):
    monkeypatch.setenv("FLIPSCOPE_STATE", str(tmp_path))
    server = Server.of_command(tmp_path, "--workers", 2, "--password", "sesame")
    with server:
        visitor = visit("?instance=queens", url=server.url, ready="form")
        visitor.log_in("student", "sesame")
        visitor.page.locator(".card").first.wait_for()
        with_two_forks(visitor, tmp_path)
        visitor.settle()
    expect(visitor.message).to_contain_text("The connection to the server was lost")
    with server:
        expect(visitor.message).to_have_count(0)
        sees_the_forks(visitor)
    shutil.rmtree(tmp_path / "kept")
    with server:
        gone = "The server no longer has your file mine.cnf and your 2 forks."
        expect(visitor.page.get_by_text(gone)).to_be_visible()
        visitor.leave()


def test_both_workers_get_visitors_and_together_keep_to_the_memory(tmp_path):
    async def crowd(server, workers):
        visitors = await join_all(server.url, USUAL, 24)
        assert all(map(connections, workers))
        before = sum(worker.memory_info().rss for worker in workers)
        visitors += (greedy := await join_all(server.url, LARGEST, 12))
        for visitor in greedy:
            await visitor.until(lambda visitor=visitor: visitor.notices)
        grown = sum(worker.memory_info().rss for worker in workers) - before
        for visitor in visitors:
            visitor.leave()
        return grown / 2**30, [visitor.notices[0] for visitor in greedy]

    with Server.of_command(tmp_path, "--workers", 2, "--memory", 0.7) as server:
        gigabytes, notices = simulated(crowd(server, workers_of(server)))
    assert 0.1 < gigabytes < 0.7 and all("share 0.7 GB" in notice for notice in notices)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_no_worker_outlives_the_server(tmp_path, number):
    with Server.of_command(tmp_path, "--workers", 2) as server:
        workers = workers_of(server)
        server.process.send_signal(number)
        assert server.process.wait(DEADLINE) == {signal.SIGINT: 0, signal.SIGTERM: -number}[number]
        wait_until(lambda: all(map(has_ended, workers)))
        assert not server.faults()


def test_ctrl_c_ends_the_server_also_while_it_forks(tmp_path):
    with Server.of_command(tmp_path, "--workers", 2) as server:
        parent = psutil.Process(server.process.pid)
        while server.process.poll() is None and not parent.children():
            pass  # a pause would miss the moment
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(DEADLINE) == 0 and not server.faults()
