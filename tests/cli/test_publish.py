"""What `flipscope publish` does to its folder. `tests/browser/test_site.py` has the pages."""

import errno
import os
import re
import signal
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import pytest

from sls.algorithms import ALGORITHMS
from tests.waiting import DEADLINE
from views.exports.site import pages
from views.exports.site.files import stems_for
from views.lessons import syllabus

LESSON = "# {}\n## Only stop\nshow: choice\n"
INTERRUPTED = """
import signal, sys
from sls.cli import main
from views.exports.site import pages

pages.views_of = lambda *_: signal.raise_signal(signal.SIGINT)
main(sys.argv[1:])
"""


def contents(folder):
    return {str(p.relative_to(folder)): p.is_file() and p.read_bytes() for p in folder.rglob("*")}


@pytest.fixture
def own(tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "1-first.md").write_text(LESSON.format("First"))
    return tmp_path / "own"


@pytest.fixture
def site(tmp_path):
    return tmp_path / "www" / "course"


@pytest.fixture
def publish(flipscope, monkeypatch, own, site):
    """Without the built-in lessons, and with a stop's title in place of its views."""
    monkeypatch.setattr(syllabus, "built_in", tuple)
    monkeypatch.setattr(pages, "views_of", lambda stop, *_: repr(stop.title))
    return lambda *more: flipscope("publish", "-o", site, "--lessons", own, *more)


def test_publishing_again_removes_only_its_own_stale_files(publish, own, site):
    (own / "2-Größe.md").write_text(LESSON.format("Second"))
    assert publish()[1].startswith("Published 2 lessons, 2 stops")
    others = {"CNAME": b"a", ".git/HEAD": b"b", "notes.html": b"c", "flipscope-files/mine.js": b"d"}
    others["copy.html"] = (site / "grösse.html").read_bytes()
    for name, content in others.items():
        (site / name).parent.mkdir(exist_ok=True)
        (site / name).write_bytes(content)
    (own / "2-Größe.md").unlink()
    (own / "1-first.md").write_text(LESSON.format("First").replace("Only", "Another"))
    assert publish()[0] == 0

    found = {name: content for name, content in contents(site).items() if content}
    html = (found["index.html"] + found["first.html"]).decode()
    linked = set(re.findall(r'="([^"]+\.(?:html|js|css))"', html))
    assert "Another stop" in html
    assert found.keys() == linked | others.keys()
    assert others.items() <= found.items()


def test_every_faulty_lesson_is_reported_and_the_earlier_site_stays(publish, own, site):
    publish()
    before = contents(site)
    (own / "2-read.md").write_text("# Title\n\n## Stop\nalgoritm: gsat\n")
    (own / "3-run.md").write_text("# Title\n## A\nat: first restart\n## B\nseed: 1\n\n$fixed\n")
    code, output, errors = publish()
    assert (code, output) == (1, "")
    places = re.findall(r"(?m)^(\S+), line (\d+)", errors)
    assert places == [("2-read.md", "4"), ("3-run.md", "3"), ("3-run.md", "7")]
    assert contents(site) == before


def test_a_full_disk_leaves_the_earlier_site(publish, own, site, monkeypatch):
    publish()
    before, write = contents(site), Path.write_bytes

    def write_all_but_the_index(path, content):
        if path.name == "index.html":
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, content)

    (own / "1-first.md").write_text(LESSON.format("Changed"))
    monkeypatch.setattr(Path, "write_bytes", write_all_but_the_index)
    code, _, errors = publish()
    assert (code, errors) == (1, f"{site}: cannot be written (No space left on device).\n")
    assert contents(site) == before


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_an_interrupt_leaves_the_earlier_site(publish, site):
    publish()
    before = contents(site.parent)
    command = [sys.executable, "-c", INTERRUPTED, "publish", "-o", site]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=DEADLINE)
    assert ended.returncode == 128 + signal.SIGINT and "Nothing was published" in ended.stderr
    assert contents(site.parent) == before


@pytest.mark.parametrize(
    ("taken", "message"),
    [
        ("www", "this is a file"),
        ("www/course", "this is a file"),
        ("www/course/flipscope-files", "this is a file"),
        ("www/course/index.html", "flipscope publish did not write this"),
        ("www/course/first.html", "flipscope publish did not write this"),
    ],
)
def test_another_file_is_never_replaced(publish, tmp_path, taken, message):
    (tmp_path / taken).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / taken).write_text("<h1>My course</h1>")
    before = contents(tmp_path)
    code, _, errors = publish()
    assert code == 1 and errors.startswith(f"{tmp_path / taken}: {message}")
    assert contents(tmp_path) == before


def test_a_read_only_folder_is_refused(publish, site):
    site.mkdir(parents=True, mode=0o555)
    if os.access(site, os.W_OK):
        pytest.skip("this user may write anywhere")
    assert publish() == (1, "", f"{site}: cannot be written (Permission denied).\n")


def test_each_lesson_gets_a_page_that_any_file_system_can_hold(publish, own, site):
    names = "index", "2-INDEX", "con", "my notes #1", "my-notes-1", "straße", "strasse", "+++"
    for name in names:
        (own / f"{name}.md").write_text(LESSON.format(f"Of {name}"), "utf-8")
    assert publish()[0] == 0
    links = re.findall(r'<a href="([^"]+)">Of (.*?)</a>', (site / "index.html").read_text("utf-8"))
    assert {name for _, name in links} == set(names)
    for link, name in links:
        assert f"<h1>Of {name}</h1>" in (site / unquote(link)).read_text("utf-8")
    files = {unquote(link).casefold() for link, _ in links}
    assert len(files) == len(names) and not files & {"index.html", "con.html"}
    assert len(stems_for(["ü" * 120])["ü" * 120].encode()) < 200


def test_a_lesson_may_name_a_plugins_algorithm(publish, own, site, tmp_path):
    (own / "1-first.md").write_text("# Title\nalgorithm: flipper\nsteps: 3\n## Stop\n")
    plugin = tmp_path / "mine.py"
    plugin.write_text("import sls\n@sls.algorithm\ndef flipper(here):\n    return sls.Flip(1)\n")
    assert "1-first.md, line 2" in publish()[2]
    try:
        assert publish("--plugin", plugin)[0] == 0
    finally:
        ALGORITHMS.pop("flipper", None)
    assert "<strong>flipper</strong>" in (site / "first.html").read_text()
