import errno
import io
import json
import os
import zipfile
from pathlib import Path

import numpy as np
import pytest

import sls
from sls.algorithms import ALGORITHMS
from sls.formats import saved_runs
from sls.generators import generate
from sls.run import parse_run
from tests.formats.digests import digests

KEPT = Path(__file__).parent / "saved"
DIGESTS = {
    f"{release}/{name}": text
    for release in ("release-1.0.0", "release-1.1.0", "release-1.2.0")
    for name, text in json.loads((KEPT / release / "digests.json").read_text()).items()
}


@pytest.fixture
def run():
    run = sls.Run(generate("random", variables=30, ratio=7), "weight")
    run.advance(200)
    return run


def bytes_of(run):
    file = io.BytesIO()
    saved_runs.write(run, file)
    return file.getvalue()


def rewritten(data, name, change):
    """A saved run with one member changed."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return file.getvalue()


def test_a_file_of_format_1_opens_as_it_was_saved():
    """It holds a leg of every algorithm. The expected snapshots were written with it."""
    run = sls.load(KEPT / "version-1.flips")
    expected = json.loads((KEPT / "version-1.json").read_text())
    assert [leg.algorithm for leg in run.trace.legs] == expected["legs"]
    assert run.trace.unsat.tolist() == expected["unsat"]
    for step, snapshot in expected["snapshots"].items():
        assert {name: getattr(run.at(int(step)), name) for name in snapshot} == snapshot


@pytest.mark.slow
@pytest.mark.parametrize("name", DIGESTS)
def test_a_run_saved_by_a_release_has_the_same_state_at_every_step(name):
    """That release computed the digests. They hold after saving in today's format, too."""
    run = sls.load(KEPT / f"{name}.flips")
    assert digests(run) == DIGESTS[name].split()
    assert digests(parse_run(bytes_of(run), "run.flips")) == DIGESTS[name].split()


def test_an_opened_run_goes_on(run, tmp_path):
    run.save(tmp_path / "run.flips")
    opened = sls.load(tmp_path / "run.flips")
    opened.advance(50)
    assert opened.steps == 250
    assert opened.at(250).weights.sum() > run.at(200).weights.sum()


def test_it_opens_without_its_algorithm(run, monkeypatch):
    data = bytes_of(run)
    monkeypatch.delitem(ALGORITHMS, "weight")
    opened = parse_run(data, "run.flips")
    assert opened.at(150).explanation == run.at(150).explanation
    with pytest.raises(sls.InputError, match="Fork it"):
        opened.advance(1)


def test_a_file_cut_anywhere_is_refused(run):
    data = bytes_of(run)
    for size in range(2, len(data), 97):
        with pytest.raises(sls.InputError, match="cut short or damaged"):
            parse_run(data[:size], "run.flips")


def test_foreign_and_newer_files_are_refused(run):
    def with_header(**changes):
        return rewritten(
            bytes_of(run), "run.json", lambda old: json.dumps(json.loads(old) | changes)
        )

    for data, message in [
        (b"p cnf 1 1\n1 0\n", "not a saved run"),
        (with_header(format="other"), "zip archive, not a saved run"),
        (with_header(version=4), "newer Flipscope saved this run, in format 4"),
    ]:
        with pytest.raises(sls.InputError, match=message):
            parse_run(data, "run.flips")


def test_a_pickle_is_never_loaded(run):
    pickled = io.BytesIO()
    np.save(pickled, np.array([{}], object), allow_pickle=True)
    with pytest.raises(sls.InputError, match="damaged"):
        parse_run(rewritten(bytes_of(run), "tape.npy", lambda _: pickled.getvalue()), "run.flips")


def test_a_full_disk_leaves_the_earlier_file_whole(run, tmp_path, monkeypatch):
    path = tmp_path / "run.flips"
    run.save(path)
    run.advance(10)

    def full(_descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(sls.InputError, match="No space left"):
        run.save(path)
    assert sls.load(path).steps == 200
    assert list(tmp_path.iterdir()) == [path]


def test_a_run_opens_within_the_memory_limit_that_is_given(tmp_path):
    run, path = sls.Run(generate("pigeonhole"), "walksat"), tmp_path / "run.flips"
    run.advance(500_000)
    run.save(path)
    with pytest.raises(sls.InputError, match="limit of 1 MB"):
        sls.load(path, memory_limit=2**20)
    opened = sls.load(path, memory_limit=2**40)
    assert (opened.steps, opened.memory_limit) == (500_000, 2**40)
