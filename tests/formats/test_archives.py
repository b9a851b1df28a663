import gzip
import io
import random
import stat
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


def names_in(data):
    return [formula.name for formula in reader.parse_all(data)]


@pytest.mark.parametrize(
    "path",
    ["license_model.cnf.gz", "descriptor3.dimacs", "readme.cnf", "../set/a.cnf", "/set/a.cnf"],
)
def test_a_formula_is_read_whatever_its_name(pack, path):
    data = pack({path: b"1 0", "z.cnf": b"2 0"})
    assert names_in(data) == [path.rpartition("/")[2], "z.cnf"]
    assert reader.parse_member(data, "set", path).clauses == [[1]]


def test_whatever_is_not_read_is_named(pack):
    others = ["license_model.txt", ".old/a.cnf", "notes.md"]
    formula = sls.parse(pack(dict.fromkeys(["z.cnf", *others], b"1 0")))
    assert formula.name == "z.cnf" and all(path in formula.warnings[-1] for path in others)
    assert names_in(pack({"descr": b"p cnf 1 1\n1 0", "b": b"2 0"})) == ["b", "descr"]
    assert names_in(pack({".hidden/a.cnf": b"1 0"})) == ["a.cnf"]


def test_links_in_a_tar_are_followed():
    data = io.BytesIO(tarred({"set/a.cnf": b"1 0"}))
    links = [
        ("hard.cnf", tarfile.LNKTYPE, "set/a.cnf"),
        ("x/s.cnf", tarfile.SYMTYPE, "../hard.cnf"),
    ]
    with tarfile.open(fileobj=data, mode="a") as archive:
        for name, kind, target in [*links, ("loop.cnf", tarfile.SYMTYPE, "loop.cnf")]:
            entry = tarfile.TarInfo(name)
            entry.type, entry.linkname = kind, target
            archive.addfile(entry)
    formulas = reader.parse_all(data.getvalue())
    assert [f.name for f in formulas if f.clauses == [[1]]] == ["hard.cnf", "a.cnf", "s.cnf"]
    assert "loop.cnf (a broken link)" in formulas[0].warnings[-1]


def test_a_link_in_a_zip_is_followed():
    link = zipfile.ZipInfo("b.cnf")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    formulas = reader.parse_all(zipped({"a.cnf": b"1 0", link: b"a.cnf"}))
    assert [formula.clauses for formula in formulas] == [[[1]], [[1]]]


def test_of_two_files_of_one_name_the_last_is_read():
    data = zipped({"a.cnf": b"1 0", "b.cnf": b"2 0"}).replace(b"b.cnf", b"a.cnf")
    formula = sls.parse(data)
    assert formula.clauses == [[2]] and "an earlier a.cnf" in formula.warnings[-1]


@pytest.mark.parametrize(
    "stored", ["größe".encode(), "größe".encode("cp437"), "gro\u0308ße".encode()]
)
def test_a_name_in_a_zip_without_the_utf8_flag(stored):
    data = zipped({"?" * len(stored) + ".cnf": b"1 0"}).replace(b"?" * len(stored), stored)
    assert names_in(data) == ["größe.cnf"]


def test_a_compression_that_we_lack_is_named():
    data = bytearray(zipped({"a.cnf": b"1 0"}))
    data[8] = data[data.index(b"PK\x01\x02") + 10] = 9
    with pytest.raises(sls.InputError, match=r"a\.cnf was packed with Deflate64"):
        sls.parse(data)
    with pytest.raises(sls.InputError, match="packed with LZ4"):
        sls.parse(b"\x04\x22\x4d\x18\x64\x40\xa7\0")
