import csv

import pytest

from sls import Formula, Run
from sls.formats import trace_csv
from sls.generators import generate


def rows_of(run, path, *steps):
    trace_csv.save_csv(run.trace, path, *steps)
    with path.open(newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


@pytest.mark.parametrize("algorithm", ["walksat", "saps", "pawsi"])
def test_each_row_agrees_with_its_snapshot(algorithm, tmp_path, monkeypatch):
    monkeypatch.setattr(trace_csv, "STEPS_AT_ONCE", 16)
    run = Run(generate("pigeonhole"), algorithm, restart=50)
    run.advance(100)
    rows = rows_of(run, tmp_path / "out.csv", 5, 90)
    assert [int(row["step"]) for row in rows] == list(range(5, 91))
    for row in rows:
        snapshot = run.at(int(row["step"]))
        assert int(row["unsat"]) == snapshot.unsat
        assert float(row["overlap"]) == pytest.approx(snapshot.overlap)
        assert list(map(int, row["flipped"].split())) == snapshot.taken.flipped
        assert row["events"].split() == snapshot.taken.kinds


@pytest.mark.parametrize(
    ("meaning", "written"), [("=1+1", "'=1+1"), ("@a", "'@a"), ('é, "b"', 'é, "b"')]
)
def test_a_files_words_stay_text(meaning, written, tmp_path):
    run = Run(Formula([[1]], comments=[f"var 1 {meaning}"]), "walksat", start=[-1])
    run.advance(1)
    assert [row["meaning"] for row in rows_of(run, tmp_path / "out.csv")] == ["", written]


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("meaning", ["b;=2+2", "b; -2", 'b;"=2', "b\t@2"])
def test_no_cell_is_a_formula_wherever_a_spreadsheet_splits(meaning, delimiter):
    run = Run(Formula([[1]], comments=[f"var 1 {meaning}"]), "walksat", start=[-1])
    run.advance(1)
    lines = b"".join(trace_csv.csv_pieces(run.trace)).decode().splitlines()
    cells = [cell.strip() for row in csv.reader(lines, delimiter=delimiter) for cell in row]
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def test_a_failure_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "out.csv"
    path.write_text("old")
    monkeypatch.setattr(trace_csv, "_rows", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        rows_of(Run(Formula([[1]])), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
