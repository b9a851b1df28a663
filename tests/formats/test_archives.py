import gzip
import io
import random
import tarfile
import zipfile
from contextlib import suppress

import pytest

import sls
from sls.formats import archives, reader
from sls.model import limits

FILES = {"set/a.cnf": b"1 0", "set/b.cnf.gz": gzip.compress(b"2 0"), "set/README": b"Two of them"}


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(files):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return data.getvalue()


@pytest.fixture(params=[zipped, tarred])
def pack(request):
    return request.param


def test_one_formula_beside_its_paperwork(pack):
    files = {"README.txt": b"Hello", "__MACOSX/._f.txt": b"\0", "./f.txt": b"rain -wet"}
    formula = sls.parse(pack(files), "f")
    assert (formula.name, formula.clauses, formula.warnings) == ("f.txt", [[1, -2]], [])
    assert "notes.txt" in sls.parse(pack({"a.cnf": b"1", "notes.txt": b"Hello"})).warnings[0]


def test_several_are_listed_picked_or_all_compared(pack, tmp_path, flipscope):
    (path := tmp_path / "set").write_bytes(pack(FILES))
    with pytest.raises(reader.SeveralFormulas, match=r"as in set/a\.cnf") as several:
        sls.read(path)
    picked = [reader.parse_member(pack(FILES), "set", name).clauses for name in several.value.names]
    assert picked == [[[1]], [[2]]]
    assert sls.read(path / "set/a.cnf").clauses == [[1]]
    assert flipscope("diagnose", path / "b.cnf.gz", "--budget", 0)[0] == 0
    assert "only a.cnf and b.cnf.gz" in flipscope("info", path / "c.cnf")[2]
    assert "already uses" in flipscope("solve", path / "a.cnf", "--save", path)[2]
    assert set(sls.compare([path], ["paws"], runs=1).instance) == {"a.cnf", "b.cnf.gz"}


def test_namesakes_keep_their_folders(pack):
    formulas = reader.parse_all(pack({"x/a.cnf": b"1 0", "y/a.cnf": b"2 0"}))
    assert [formula.name for formula in formulas] == ["x/a.cnf", "y/a.cnf"]


@pytest.mark.parametrize(
    ("limit", "most"), [("FILE_BYTES", 30_000), ("CLAUSES", 7000), ("ARCHIVE_FILES", 1)]
)
def test_limits_hold_for_the_sum(pack, monkeypatch, limit, most):
    monkeypatch.setattr(limits, limit, most)
    content = gzip.compress(b"1 0\n" * 5000)
    assert len(reader.parse_all(pack({"a.cnf": content}))) == 1
    with pytest.raises(sls.InputError, match="past the limit"):
        reader.parse_all(pack({"a.cnf": content, "b.cnf": content}))


def test_a_saved_run_is_told_from_other_zips(tmp_path):
    sls.Run(sls.Formula([[1]]), "paws").save(tmp_path / "run")
    saved = (tmp_path / "run").read_bytes()
    others = [zipped(FILES), zipped({"run.json": b"[[1]]"}), b"PK -QJ"]
    assert all(map(archives.is_saved_run, [saved, saved[:100]]))
    assert not any(map(archives.is_saved_run, others))
    with pytest.raises(sls.InputError, match="a saved run, not a formula"):
        sls.parse(saved)


def test_damage_is_an_input_error(pack):
    data, chance = pack(FILES), random.Random(1)
    with pytest.raises(sls.InputError, match="cut short"):
        reader.parse_all(data[:1024] if pack is tarred else data[:-30])
    for _ in range(500):
        damaged = bytearray(data)
        damaged[chance.randrange(min(len(data), 2048))] = chance.randrange(256)
        with suppress(sls.InputError):
            assert reader.parse_all(damaged)
