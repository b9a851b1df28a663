"""The small files in `formats/notations`, with the right result for each.

Tests of the commands, of Upload and of Paste all run this one table.
"""

import json
from dataclasses import dataclass
from pathlib import Path

import sls
from sls.formats.notations import Ambiguous

FOLDER = Path(__file__).parent / "formats" / "notations"
NEED_A_FILE = (".wcnf", ".gz", ".zip", ".lzma", ".zst")


@dataclass(frozen=True)
class Case:
    name: str
    expected: dict

    def __str__(self):
        return self.name

    @property
    def path(self):
        return FOLDER / self.name

    @property
    def text(self):
        return self.path.read_text(encoding="utf-8")

    @property
    def clauses(self):
        """None if it must be refused. With a `refusal` too, either is right."""
        return self.expected.get("clauses", self.expected.get("or clauses"))

    @property
    def refusal(self):
        """A word that the refusal must hold."""
        return self.expected.get("refused naming")

    def read(self, reader):
        """The formula, or None if it is rightly refused. Of a doubt, one choice must be right."""
        try:
            formula = reader(None)
        except sls.InputError as error:
            assert (
                self.refusal and self.refusal.lower() in str(error).removeprefix(self.name).lower()
            )
            if isinstance(error, Ambiguous) and self.clauses:
                assert self.clauses in [reader(choice).clauses for choice in error.choices]
            return None
        self.check(formula)
        return formula

    def check(self, formula):
        assert formula.clauses == self.clauses
        assert (
            "clauses" not in self.expected
            or formula.meanings
            == {int(variable): name for variable, name in self.expected.get("meanings", {}).items()}
            or all(
                part in formula.meanings[int(variable)]
                for variable, part in self.expected["meanings contain"].items()
            )
        )


CASES = [Case(*entry) for entry in json.loads((FOLDER / "expected.json").read_text()).items()]
TRACES = [case for case in CASES if "trace of" in case.expected]
FORMULAS = [case for case in CASES if case not in TRACES]
PASTED = [case for case in FORMULAS if case.path.suffix not in NEED_A_FILE]
