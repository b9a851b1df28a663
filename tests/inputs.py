"""The small files in `formats/inputs`, with the right result for each."""

import csv
from pathlib import Path

FOLDER = Path(__file__).parent / "formats" / "inputs"
with (FOLDER / "expected.tsv").open() as table:
    EXPECTED = list(csv.DictReader(table, delimiter="\t"))
