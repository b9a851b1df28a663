"""A class on one server: nobody loses work, and nobody stalls the others."""

import asyncio
import re
from concurrent.futures import ThreadPoolExecutor

from playwright.sync_api import expect

from benchmarks.classroom import USUAL, join_all
from sls.formats import dimacs
from sls.generators import generate
from tests import inputs
from tests.browser.harness import Server

ENDLESS = "?instance=pigeonhole&algorithm=walksat"
MINE = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n"
# Keeps hold of the page's websocket, so that a test can cut it or slow it down.
KEEP_SOCKET = """() => {
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (data) { window.socket = this; send.call(this, data) };
}"""
SLOW_READING = """() => {
    const read = FileReader.prototype.readAsDataURL;
    FileReader.prototype.readAsDataURL = function (blob) {
        setTimeout(() => read.call(this, blob), blob.size > 1000 ? 1000 : 0);
    };
}"""

# The page, with an engine that says where it works on a large formula.
WATCHED_APP = """
import threading
from sls.engine.engine import Engine
from views.shell.page import page

def watched(method):
    def call(engine, *arguments, **options):
        result = method(engine, *arguments, **options)
        if engine.tally.variables == 10**6:
            stalls = threading.current_thread() is threading.main_thread()
            print("Large work:", "in the event loop" if stalls else "in a thread", flush=True)
        return result
    return call

for name in ("__init__", "restore", "search", "replay"):
    setattr(Engine, name, watched(getattr(Engine, name)))
page().servable()
"""


def padded(folder, megabytes):
    """A file of that size, whose clauses come last."""
    path = folder / "mine.cnf"
    path.write_text(f"c {'x' * 1021}\n" * 1024 * megabytes + MINE)
    return path


def with_two_forks(visitor, folder):
    visitor.upload(padded(folder, 5))
    expect(visitor.formula).to_have_text("mine.cnf")
    visitor.type("Current step", "25")
    visitor.sees_step(25)
    visitor.press("By hand")
    bump = "Bump all false clauses"
    for button, step in ((bump, 26), (bump, 27), ("Step back", 26), (bump, 27)):
        visitor.press(button)
        visitor.sees_step(step, "your hand")
    visitor.page.wait_for_function("history.state.work.includes('2 forks')")


def sees_the_forks(visitor):
    visitor.sees_step(27, "your hand")
    expect(visitor.formula).to_have_text("mine.cnf")
    visitor.press("Leave this fork")
    visitor.sees_step(27, "WEIGHT")


def stop(visitor, doing):
    visitor.job(doing).get_by_role("button", name="Stop").click()
    expect(visitor.job(doing)).to_have_count(0)


def test_stop_stays_in_place_while_the_words_change(visit, tmp_path):
    visitor = visit()
    visitor.page.evaluate(SLOW_READING)
    visitor.upload(padded(tmp_path, 48))
    measure = """words => {
        const box = () => words.getRootNode().host.getRootNode().host.getBoundingClientRect();
        const before = box();
        words.append(" and some more words");
        return [box().width - before.width, box().right - before.right];
    }"""
    wider, moved = visitor.job("Uploading").get_by_role("status").evaluate(measure)
    assert wider > 50 and abs(moved) < 1


def test_an_upload_shows_progress_and_a_later_one_cancels_it(visit, tmp_path):
    visitor = visit("?instance=queens")
    visitor.page.evaluate(SLOW_READING)
    visitor.upload(padded(tmp_path, 48))
    expect(visitor.job("Uploading")).to_contain_text(re.compile(r"mine.cnf, [1-9]\d?%"))
    visitor.upload(inputs.FOLDER / "clean.cnf")
    expect(visitor.formula).to_have_text("clean.cnf")
    visitor.settle()
    expect(visitor.formula).to_have_text("clean.cnf")
    expect(visitor.message).to_have_count(0)


def test_a_stopped_upload_opens_nothing(visit, tmp_path):
    visitor = visit("?instance=pigeonhole")
    before = visitor.formula.text_content()
    visitor.page.evaluate(SLOW_READING)
    visitor.upload(padded(tmp_path, 48))
    stop(visitor, "Uploading")
    visitor.settle()
    expect(visitor.formula).to_have_text(before)


def test_a_reload_returns_to_a_large_file_and_its_forks_and_nobody_else_does(visit, tmp_path):
    visitor = visit("?instance=queens")
    with_two_forks(visitor, tmp_path)
    other = visit(url=visitor.page.url)
    expect(other.message).to_contain_text("a link cannot carry")
    visitor.page.reload()
    sees_the_forks(visitor)


def test_the_page_returns_by_itself_after_a_dropped_connection(visit, tmp_path):
    visitor = visit("?instance=queens")
    visitor.page.evaluate(KEEP_SOCKET)
    with_two_forks(visitor, tmp_path)
    visitor.page.route("**/static/**", lambda route: route.abort())  # the server seems gone
    visitor.page.evaluate("socket.close()")
    expect(visitor.message).to_contain_text("The connection to the server was lost")
    with visitor.page.expect_navigation():
        visitor.page.unroute("**/static/**")
    sees_the_forks(visitor)
    visitor.faults[:] = [
        f for f in visitor.faults if not re.search("(?i)connect|socket|ERR_FAILED", f)
    ]


def test_a_copy_of_a_tab_has_the_work_too_and_goes_its_own_way(visit, tmp_path):
    visitor, copy = visit("?instance=queens"), visit()
    with_two_forks(visitor, tmp_path)
    visitor.settle()
    entry = visitor.page.evaluate("[history.state, '', location.href]")
    copy.settle()
    copy.page.evaluate("entry => (history.pushState(...entry), location.reload())", entry)
    sees_the_forks(copy)
    visitor.page.reload()
    sees_the_forks(visitor)


def test_past_the_budget_a_request_is_refused_and_kept_work_stays(visit, tmp_path):
    with Server.of_command(tmp_path, "--memory", "0.35") as server:
        absent = visit("?instance=queens", url=server.url)
        with_two_forks(absent, tmp_path)
        absent.page.goto("about:blank")
        greedy = visit(ENDLESS + "&step=50000000", url=server.url)
        expect(greedy.message).to_contain_text("The server has no room for this")
        reached = greedy.step
        greedy.dismiss()
        greedy.upload(padded(tmp_path, 30))
        expect(greedy.message).to_contain_text("all visitors share 0.35 GB")
        greedy.press("First step")
        greedy.sees_step(0, "WalkSAT")
        assert reached > 0
        absent.page.go_back()
        sees_the_forks(absent)
        assert not absent.leave() + greedy.leave() and not server.faults()


def test_a_million_variables_are_never_worked_on_in_the_event_loop(visit, tmp_path):
    (app := tmp_path / "watched.py").write_text(WATCHED_APP)
    with Server.of_app(tmp_path, app) as server:
        large = visit("?instance=random:variables=1000000,ratio=2", url=server.url)
        large.sees_step(0)
        large.type("Current step", "50")
        large.sees_step(50)
        large.press("Step back")
        large.sees_step(49)
        assert set(re.findall("Large work: (.*)", server.log())) == {"in a thread"}
        assert not large.leave() and not server.faults()


def test_a_long_link_can_be_stopped_and_keeps_its_steps(visit):
    slow_steps = "?instance=random:variables=5000,ratio=5&algorithm=saps&step=50000000"
    visitor = visit(slow_steps, ready=".spinner")
    stop(visitor, "Recording")
    expect(visitor.message).to_contain_text("step 50,000,000, but the run was stopped at")


def test_saving_reading_and_diagnosing_stop_and_start_nothing(visit, tmp_path):
    undecided = "?instance=pigeonhole:holes=14&algorithm=walksat&step=20000000"
    visitor, downloads = visit(undecided), []
    visitor.page.on("download", downloads.append)
    visitor.sees_step(20_000_000)
    visitor.press("Share")
    visitor.press("Save the run")
    stop(visitor, "Saving")
    visitor.close_dialog()

    large = dimacs.write(generate("random", variables=10**6, ratio=2))
    (tmp_path / "large.cnf").write_text(large)
    visitor.upload(tmp_path / "large.cnf")
    stop(visitor, "Preparing the run")

    visitor.press("Diagnose")
    stop(visitor, "Trying changes")
    expect(visitor.card("Cause")).to_contain_text("It was stopped")
    visitor.settle()
    assert not downloads and not visitor.page.locator(".spinner").count()
    expect(visitor.page).to_have_url(re.compile("instance=pigeonhole"))


def test_visitors_who_arrive_together_all_get_their_first_picture(server):
    """On a server this busy, Panel leaves the last patch of about one in eight in its queue."""

    async def arrive():
        visitors = await join_all(server.url, USUAL, 20)
        for visitor in visitors:
            visitor.leave()
        return [visitor.frames for visitor in visitors]

    with ThreadPoolExecutor() as pool:  # Playwright has this thread's event loop
        assert pool.submit(asyncio.run, arrive()).result() == [{100}] * 20
