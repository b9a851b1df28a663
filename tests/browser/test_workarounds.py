"""Each test shows a fault of plain Panel or Bokeh, and fails once a release has mended it.

Then delete the test, and the workaround in the file that it names.
"""

import asyncio
import re
import socket
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path
from types import SimpleNamespace

import panel as pn
import pytest
from bokeh.document import Document
from bokeh.embed import file_html
from bokeh.models import Div
from bokeh.resources import INLINE
from bokeh.server.server import Server as BokehServer
from bokeh.server.session import ServerSession
from panel.io import document as panel_document
from playwright.sync_api import expect
from tornado.ioloop import IOLoop
from tornado.locks import Lock

import views
from tests.browser.harness import Server, Visitor

PLAIN_APP = """
import socket
import panel as pn
from bokeh.plotting import figure

def report():
    (connection,) = pn.state.curdoc.session_context.session._subscribed_connections
    own = connection._socket.ws_connection.stream.socket
    print("No delay:", own.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY), flush=True)

plot = figure(name="plot", width=200, height=200, border_fill_color="#ff0000")
plot.scatter([1], [1], legend_label="dot")
pn.Column(plot, pn.Column(pn.widgets.Checkbox(label="Tick"), pn.Spacer(tags=["far"]))).servable()
pn.state.onload(report)
"""
PLOT = "Bokeh.index.get_one(Bokeh.documents[0].get_model_by_name('plot'))"
WRONG_SOCKET = """WebSocket = class extends WebSocket {
    constructor(url, protocols) { super(url.replace("/ws", "/nowhere"), protocols) }
}"""
TESTED = Counter()


def needed_by(file):
    TESTED[file] += 1
    return lambda test: test


@pytest.fixture(scope="module")
def plain_server(tmp_path_factory):
    app = tmp_path_factory.mktemp("plain") / "plain.py"
    app.write_text(PLAIN_APP)
    with Server.of_app(app.parent, app) as running:
        yield running


@pytest.fixture(scope="module")
def plain(browser, plain_server):
    visitor = Visitor(browser).open(plain_server.url, "canvas")
    visitor.until(lambda: "No delay" in plain_server.log())
    yield visitor
    visitor.leave()


def test_every_workaround_names_its_versions_and_has_a_test():
    files = (path for path in Path(views.__file__).parent.rglob("*.*") if path.suffix != ".pyc")
    marks = [
        (path.name, versions)
        for path in files
        for versions in re.findall(r"Workaround\b ?(\(.*?\))?", path.read_text("utf-8"))
    ]
    assert all(re.fullmatch(r"\((Panel|Bokeh) \d\.\d+\)", versions) for _, versions in marks)
    assert Counter(name for name, _ in marks) == TESTED


@needed_by("plots.js")
def test_the_svg_of_a_canvas_plot_has_a_bitmap_in_its_legend(plain):
    assert plain.page.evaluate(f"{PLOT}.export('svg').canvas.querySelectorAll('image').length")


@needed_by("panel_bases.py")
def test_a_change_in_a_column_lays_out_a_distant_plot(plain):
    layouts = plain.page.evaluate(f"""() => {{
        const view = {PLOT}, update = view.update_layout.bind(view);
        let count = 0;
        view.update_layout = () => (count++, update());
        [...Bokeh.documents[0].all_models].find(({{ tags }}) => tags[0] === "far").visible = false;
        return count;
    }}""")
    assert layouts > 0


@needed_by("panel_bases.py")
def test_a_widget_links_to_a_cdn_unless_a_request_for_the_page_made_its_document():
    sheets = pn.widgets.Button().get_root(Document()).stylesheets
    assert any(getattr(sheet, "url", "").startswith("https://") for sheet in sheets)


@needed_by("panel_bases.py")
def test_the_bokeh_pane_searches_all_its_models(monkeypatch):
    searched = []
    monkeypatch.setattr(Div, "select", lambda *_: searched.append(1) or [])
    pn.Column(pn.pane.Bokeh(Div())).get_root(Document(), preprocess=False)
    assert searched


@needed_by("panel_bases.py")
def test_a_template_describes_itself_whenever_a_panel_is_added(monkeypatch):
    template, described = pn.Template("{% extends base %}"), []
    monkeypatch.setattr(pn.Template, "__repr__", lambda _: described.append(1) or "")
    template.add_panel("one", pn.Spacer())
    assert described


@needed_by("bokeh_defaults.py")
def test_a_constant_default_is_validated_each_time_that_it_is_read():
    """In a new process, since this one may have served the page."""
    code = (
        "from bokeh.models import Line\n"
        "Line.line_cap.property.validate = lambda *_: print('validated')\n"
        "line = Line()\n"
        "line.line_cap, line.line_cap"
    )
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert printed.count("validated") > 1


@needed_by("controls.py")
def test_a_lone_checkbox_has_no_name(plain):
    expect(plain.page.get_by_role("checkbox")).to_have_accessible_name("")


@needed_by("controls.py")
def test_a_button_listens_for_the_browser_to_change_its_label():
    assert "label" in pn.widgets.Button().get_root(Document())._callbacks


@needed_by("window.js")
def test_a_late_paint_that_is_overtaken_never_resolves(plain):
    has_resolved = plain.page.evaluate("""async () => {
        const paint = Bokeh.require("core/util/throttle").throttle(() => {}, 16), { now } = Date;
        let time = now(), hasResolved = false;
        Date.now = () => time;
        await paint();
        paint().then(() => (hasResolved = true)); // too soon, so it sets a timer
        time += 1000; // the page was busy, and the timer has not fired
        await paint();
        for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
        Date.now = now;
        return hasResolved;
    }""")
    assert not has_resolved


@needed_by("plots.py")
def test_a_repaint_leaves_the_old_colour_on_the_edge(plain):
    corner, inner = plain.page.evaluate(f"""async () => {{
        const view = {PLOT};
        view.model.border_fill_color = "#0000ff";
        await view.ready;
        view.repaint();
        const context = view.canvas_view.primary.el.getContext("2d");
        return [0, 3].map((at) => context.getImageData(at, at, 1, 1).data[0]);
    }}""")
    assert corner > 0 and inner == 0  # of red


@needed_by("document.py")
def test_file_html_links_to_panels_scripts():
    assert re.search(r'<script[^>]* src="[^"]*panel', file_html(Div(), INLINE))


@needed_by("page.py")
def test_garbage_is_collected_within_seconds_of_a_visitors_leaving():
    code = "import inspect, panel.io.document as d; print(d.GC_DEBOUNCE, inspect.getsource(d))"
    delay, source = subprocess.check_output([sys.executable, "-c", code], text=True).split(" ", 1)
    assert int(delay) < 10 and "state.schedule_task('gc.collect'" in source


@needed_by("sockets.py")
def test_a_server_binds_sockets_of_its_own_and_cannot_be_given_any():
    with socket.create_server(("127.0.0.1", 0)) as given:
        server = BokehServer(
            {}, port=0, address="127.0.0.1", io_loop=IOLoop(make_current=False), sockets=[given]
        )
        assert server.port != given.getsockname()[1]
        server.unlisten()


@needed_by("sockets.py")
@pytest.mark.skipif(not hasattr(socket, "TCP_NODELAY"), reason="the system has no such option")
def test_a_websocket_keeps_nagles_algorithm(plain, plain_server):
    assert "No delay: 0" in plain_server.log()


@needed_by("page.jinja")
def test_a_page_whose_websocket_is_refused_says_nothing(browser, plain_server):
    visitor = Visitor(browser)
    visitor.page.add_init_script(WRONG_SOCKET)
    visitor.page.goto(plain_server.url)
    visitor.until(lambda: any("Failed to" in fault for fault in visitor.faults))
    expect(visitor.page.locator("body")).to_have_text("")
    visitor.leave()


@needed_by("login.jinja")
def test_a_wrong_password_adds_a_second_query_to_the_address(tmp_path):
    (app := tmp_path / "plain.py").write_text(PLAIN_APP)
    with Server.of_app(tmp_path, app, "--basic-auth", "sesame", "--cookie-secret", "x") as server:
        connection = HTTPConnection("127.0.0.1", server.port, timeout=60)
        form = {"Content-Type": "application/x-www-form-urlencoded"}
        connection.request("POST", "/login?next=/plain", "username=a&password=b", form)
        assert connection.getresponse().getheader("Location").count("?") == 2


@needed_by("server.py")
def test_a_prefix_without_its_slash_leads_to_a_login_outside_it(tmp_path):
    (app := tmp_path / "plain.py").write_text(
        "import sys, panel as pn\n"
        "pn.serve(pn.Spacer, int(sys.argv[1]), '127.0.0.1', show=False, prefix='/sat',\n"
        "    basic_auth='sesame', cookie_secret='x')"
    )
    with Server(tmp_path, [app, "{port}"]) as server:
        connection = HTTPConnection("127.0.0.1", server.port, timeout=60)
        connection.request("GET", "/sat")
        assert connection.getresponse().getheader("Location").startswith("./login")


@needed_by("panel_bases.py")
def test_the_server_drops_a_change_that_it_has_not_handled_yet():
    field = pn.widgets.TextInput()
    field.get_root(Document())
    field._events["value"] = "the visitor's"
    field.value = "the server's"
    assert not field._events


@needed_by("panel_bases.py")
def test_a_change_from_the_browser_is_not_sent_back_to_it():
    """So if it crosses one of the server's, the browser keeps the server's."""
    sent, browser = [], SimpleNamespace(send_patch_document=lambda event: sent.append(event))
    session = SimpleNamespace(
        _pending_writes=[], _subscribed_connections=[browser], _current_patch_connection=browser
    )
    ServerSession._document_patched(session, SimpleNamespace(setter=session))
    assert not sent


@needed_by("tasks.py")
def test_changes_are_dropped_until_the_page_has_connected():
    document, text, sent = Document(), Div(), []
    document.add_root(text)
    document.on_change(sent.append)
    with pn.io.hold(document):
        text.text = "new"
    assert sent == []


class Connection:
    """It stands for a websocket. `on_write` is awaited while a message is written."""

    protocol = SimpleNamespace(create=lambda _kind, events: events)

    def __init__(self, monkeypatch, on_write):
        self._socket, self.write_lock, self.written = self, Lock(), []
        self.document = Document()

        def write(_connection, msg):
            self.written += msg
            return [on_write()]

        monkeypatch.setitem(panel_document.extra_socket_handlers, Connection, write)

    def send(self, message):
        panel_document.schedule_write_events(self.document, [self], [message])


def in_a_new_loop(test):
    """Playwright has this thread's event loop."""
    with ThreadPoolExecutor() as pool:
        return pool.submit(asyncio.run, test()).result()


@needed_by("queue_flusher.py")
def test_a_message_that_is_queued_during_a_write_stays_in_the_queue(monkeypatch):
    async def send_one_more():
        if connection.written == ["first"]:
            connection.send("second")

    async def written():
        connection.send("first")
        for _ in range(100):
            await asyncio.sleep(0)
        return connection.written

    connection = Connection(monkeypatch, send_one_more)
    assert in_a_new_loop(written) == ["first"]


@needed_by("player.py")
def test_a_message_for_a_busy_socket_waits_ten_milliseconds(monkeypatch):
    sleep, waits = asyncio.sleep, []
    monkeypatch.setattr(asyncio, "sleep", lambda seconds: waits.append(seconds) or sleep(0))
    connection = Connection(monkeypatch, lambda: sleep(0))

    async def send():
        async with connection.write_lock:
            connection.send("reply")
            await sleep(0)
        for _ in range(100):
            await sleep(0)

    in_a_new_loop(send)
    assert connection.written == ["reply"] and 0.01 in waits
