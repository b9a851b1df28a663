import csv
import errno
import io
import shutil
from pathlib import Path

import pytest

import sls
from sls import Formula, InputError
from sls.experiments.batch import Batch
from sls.experiments.results_file import open_results
from sls.experiments.runner import rows_of
from sls.experiments.sweep import Sweep

CLAUSES = [[1, 2], [-1, 3], [-3, -2], [2, 3]]
NAMES = ['=HYPERLINK("x")', "größe – 1;=2.cnf"]


def compare(path, **changes):
    formulas = [Formula(CLAUSES, name=name) for name in NAMES]
    options = {"instances": formulas, "algorithms": "gsat:walk=0.5,restart=0", "runs": 2}
    return sls.compare(**options | changes, csv=path, jobs=1)


def runs_in(path):
    rows = csv.DictReader(io.StringIO(path.read_text(encoding="utf-8")))
    return sorted(tuple(cell for key, cell in row.items() if key != "seconds") for row in rows)


@pytest.fixture
def path(tmp_path):
    compare(tmp_path / "runs.csv")
    return tmp_path / "runs.csv"


@pytest.mark.slow
def test_it_resumes_from_a_file_cut_at_any_byte(path):
    whole, expected = path.read_bytes(), runs_in(path)
    assert len(expected) == 4
    formulas = [Formula(CLAUSES, name=name) for name in NAMES]
    batch = Batch.of(formulas, ["gsat:walk=0.5,restart=0"], 2)
    third_row = len(b"".join(whole.splitlines(keepends=True)[:3]))
    for length in [*range(0, third_row, 7), *range(third_row, len(whole) + 1)]:
        path.write_bytes(whole[:length])
        list(rows_of(batch, csv=path, jobs=1))
        assert runs_in(path) == expected
        assert path.read_bytes().startswith(whole[: whole.rfind(b"\n", 0, length) + 1])


def test_more_runs_extend_the_file(path):
    before = path.read_bytes()
    assert len(compare(path, runs=3)) == len(runs_in(path)) == 6
    assert path.read_bytes().startswith(before)


def test_text_that_looks_like_a_formula_stays_text(path):
    assert {run[0] for run in runs_in(path)} == {"'" + NAMES[0], "größe – 1;'=2.cnf"}
    cells = [cell for row in csv.reader(path.open(encoding="utf-8"), delimiter=";") for cell in row]
    assert not any(cell.startswith("=") for cell in cells)
    assert set(compare(path).instance) == set(NAMES)


@pytest.mark.parametrize(
    "changes",
    [
        {"seed": 2},
        {"max_steps": 50},
        {"timeout": 5},
        {"algorithms": "gsat"},
        {"instances": [Formula(CLAUSES[1:], name=name) for name in NAMES]},
    ],
)
def test_another_command_leaves_the_file_alone(path, changes):
    before = path.read_bytes()
    with pytest.raises(InputError, match="from a batch with other"):
        compare(path, **changes)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: "name,mark", "not the columns"),
        (
            lambda text: text.replace("satisfiable", "solved", 1),
            'line 2: status cannot be "solved"',
        ),
        (lambda text: text.replace("setup", "setup,notes"), 'no further column "notes"'),
        (lambda text: text + text.splitlines()[1] + "\n", "line 6: this run is listed twice"),
    ],
)
def test_a_file_that_is_not_ours_is_left_alone(path, spoil, message):
    text = spoil(path.read_text(encoding="utf-8"))
    path.write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        compare(path)
    assert path.read_text(encoding="utf-8") == text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_it_resumes_after_a_spreadsheet_has_saved_the_file(path, encoding):
    before, expected = compare(path), path.read_bytes()
    rows = list(csv.reader(io.StringIO(expected.decode())))
    with path.open("w", encoding=encoding, newline="") as stream:
        csv.writer(stream, delimiter=";").writerows([c.replace(".", ",") for c in r] for r in rows)
    assert compare(path).equals(before)
    assert path.read_bytes() == expected


@pytest.mark.parametrize(
    ("steps", "seconds"),
    [("1,234,000", "1,000.5"), ("1.234.000", "1.000,5"), ("1\u202f234\u202f000,00", "1000,50")],
)
def test_a_separator_line_and_thousands_separators(path, steps, seconds):
    rows = list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8"))))
    with path.open("w", encoding="utf-8", newline="") as stream:
        stream.write("sep=|\r\n")
        writer = csv.DictWriter(stream, rows[0], delimiter="|")
        writer.writeheader()
        writer.writerows(row | {"steps": steps, "seconds": seconds} for row in rows)
    table = compare(path)
    assert (set(table.steps), set(table.seconds)) == ({1_234_000}, {1000.5})


def test_two_batches_cannot_write_one_file(tmp_path):
    path, batch = tmp_path / "runs.csv", Batch.of([Formula(CLAUSES)], ["paws"])
    with open_results(path, batch), pytest.raises(InputError, match="another batch is writing"):
        compare(path)


@pytest.mark.parametrize("number", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_batch_goes_on_where_files_cannot_be_locked(path, monkeypatch, number):
    def refuse(*_):
        raise OSError(number, "No locks here")

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)
    compare(path.with_name("unlocked.csv"))
    assert runs_in(path.with_name("unlocked.csv")) == runs_in(path)


def saved_by_release_1_1(name, folder):
    return Path(shutil.copy(Path(__file__).with_name("saved") / f"{name}-1.1.csv", folder))


def test_it_warns_of_old_runs_that_unused_variables_have_changed(tmp_path, recwarn):
    formulas = [Formula(CLAUSES, name="full"), Formula(CLAUSES, 9, name="gaps")]
    path = saved_by_release_1_1("unused", tmp_path)
    before = path.read_bytes()
    for runs in (3, 4):  # the second time, the file holds runs of both releases
        with pytest.warns(UserWarning, match="2 runs of gsat on gaps") as caught:
            assert len(sls.compare(formulas, ["gsat", "walksat"], runs, csv=path)) == 4 * runs
        assert len(caught) == 1 and path.read_bytes().startswith(before)
    for _ in range(2):
        sls.compare(formulas, ["gsat", "walksat"], 2, csv=tmp_path / "new.csv")
    assert not recwarn


def test_a_sweeps_file_says_what_each_run_is_for_even_if_it_is_an_old_one(tmp_path):
    path = saved_by_release_1_1("sweep", tmp_path)
    old = list(csv.DictReader(path.open()))
    sweep = Sweep.of(Batch.of([Formula(CLAUSES, name="full")], ["walksat"], 3), "noise", [0.2, 0.5])
    judging = {row.seed for row in sweep.reported(rows_of(sweep.batch, csv=path))}
    new = list(csv.DictReader(path.open()))
    assert all(was.items() <= row.items() for was, row in zip(old, new, strict=False))
    roles = {(int(row["seed"]) in judging, row["role"]) for row in new}
    assert (len(new), roles) == (12, {(True, "judging"), (False, "picking")})

    whole = path.read_bytes()
    for cut in range(1, 30):
        path.write_bytes(whole[:-cut])
        assert len(list(rows_of(sweep.batch, csv=path))) == len(runs_in(path)) == 12
