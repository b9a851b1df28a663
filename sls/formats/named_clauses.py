"""What the notations other than DIMACS share: literals as words, and how names get numbers."""

import re
import unicodedata
from itertools import count

import numpy as np

from sls.formats.notations import Ambiguous, Notation
from sls.formats.other_formats import error_at
from sls.model import limits
from sls.model.errors import InputError
from sls.model.formula import SENTENCES, Formula
from sls.model.groups import Grouping
from sls.model.job import checkpoint
from sls.model.wording import shortened

NOT_SIGNS = "-~!¬∼￢"
# Such as rain, wet-grass, x_{12}, pit[1,2]_0 or at(robot,3).
NAME = r"\w++(?:[-.]\w++|\[\w[\w, ]*+\]|\(\w[\w,]*+\)|\{\w[\w,]*+\}|_\w++)*+"
LITERAL = re.compile(rf"((?:[{NOT_SIGNS}+]\s*|(?i:not)\s+)*+)({NAME}(?: {NAME})*+)")
NUMBERED = re.compile(r"(?:[xX]_?\{?)?([1-9][0-9]*)\}?")
NEGATED_IN_BRACKETS = re.compile(rf"\A(?:[{NOT_SIGNS}]|(?i:not)) ?\((.*)\)\Z")
LETTERS_AROUND_V = re.compile(r"[A-Z]\d*(?:v[A-Z]\d*)+")
SPREADSHEET_ERROR = " A spreadsheet takes -wet for a calculation, so write ~wet there."
CONSTANTS = ("true", "false", "null", "none", "nan")
CALL = re.compile(r"(?P<function>\w+)\((?P<arguments>.+)\)")
SIGNED = re.compile(  # neg(wet), pos(wet), not_wet
    r"(?i)(?:(?P<minus>n|non?|not|neg\w*|minus)|p|pos\w*)\((?P<inner>[^,]+)\)"
    r"|(?:(?P<prefix>non?|not|neg)|pos)[-_](?P<after>.+)"
)
CONNECTIVES = re.compile(r"(?i)and|or|not|neg(at\w+)?|n(and|or)|then|imp(l\w*)?|equiv\w*|clause")


class NamedClauses:
    """A formula builder. Each name has a provisional number until all names are known."""

    def __init__(self, text: str, name: str, chosen: Notation) -> None:
        self.text, self.name, self.chosen = text, name, chosen
        self.clauses: list[list[int]] = []
        self.warnings: list[str] = []
        self._drafts: dict[str, int] = {}
        self._spellings: dict[str, str] = {}  # the first of each name, by its plain form
        self._aliases: dict[str, int] = {}  # later spellings
        self._places: dict[str, int] = {}  # where each name first stands
        self._has_warned = False
        self._sentences: dict[str, int] = {}  # how many clauses each became, by its name
        self._helpers = self._literals = 0

    def error(self, position: int, problem: str) -> InputError:
        return error_at(self.text, position, self.name, problem)

    def doubt(self, position: int, problem: str, *words: str) -> InputError:
        """An error that one of these words of a notation would mend."""
        return Ambiguous.between(self.error(position, problem), self.chosen, *words)

    def check_depth(self, depth: int, position: int) -> None:
        if depth > limits.NESTING:
            problem = f"brackets nest past the limit of {limits.NESTING:,} levels."
            raise self.error(position, problem)

    def variable(self, word: str, position: int) -> int:
        if draft := self._drafts.get(word) or self._aliases.get(word):
            return draft
        if len(word) > limits.NAME_LENGTH:
            problem = f"this name is past the limit of {limits.NAME_LENGTH} characters."
            raise self.error(position, problem)
        if word.lower() in CONSTANTS or re.fullmatch(r"0[0-9]*|[0-9]+[-. ][-. 0-9]+", word):
            raise self.error(position, f'expected a variable but found "{word[:30]}".')
        if "negation" in self.chosen and (signed := SIGNED.fullmatch(word)):
            sign = -1 if signed["minus"] or signed["prefix"] else 1
            return sign * self.variable(signed["inner"] or signed["after"], position)
        first = self._spellings.setdefault(_plain(word), word)
        if first == word:
            self._drafts[word], self._places[word] = len(self._drafts) + 1, position
        else:
            if not self._aliases:
                self.warnings.append(f'Spellings such as "{first}" and "{word}" were read as one.')
            self._aliases[word] = self._drafts[first]
        return self._drafts[first]

    def helper(self) -> int:
        """A variable with no name. All names must be known by now."""
        self._helpers += 1
        return len(self._drafts) + self._helpers

    def add_sentence(self, text: str, clauses: list[list[int]]) -> None:
        """Its clauses are a constraint, named by its text."""
        name = shortened(" ".join(text.split()), limits.NAME_LENGTH)
        if name in self._sentences:
            name += f" (sentence {len(self._sentences) + 1})"
        self._sentences[name] = len(clauses)
        self.clauses += clauses
        self._literals += sum(map(len, clauses))
        limits.check(self._literals, limits.LITERALS, "literals", self.name)
        checkpoint()

    def literal(self, word: str, position: int) -> int:
        """Such as "3", "-3", "~wet", "not wet" or "NOT(wet)"."""
        word = NEGATED_IN_BRACKETS.sub(r"~\1", word)
        if not (match := LITERAL.fullmatch(word)):
            problem = f'expected a literal, such as -3 or -wet, but found "{word[:30]}".'
            raise self.error(position, problem + SPREADSHEET_ERROR * word.startswith("#"))
        negations = len(re.findall(f"[{NOT_SIGNS}nN]", match[1]))
        return self.variable(match[2], position) * (-1) ** negations

    def formula(self, notation: str) -> Formula:
        if not self.clauses and not self._sentences:
            raise InputError(f"{self.name}: there is no clause, so the formula is empty.")
        self._refuse_numbers_among_names()
        if "names" not in self.chosen:
            for word, position in self._places.items():
                self._question(word, position)
        self._warn_of_other_negations()
        kept = self._kept_numbers()
        taken = set(kept.values())
        free = (number for number in count(1) if number not in taken)
        numbers = {word: kept.get(word) or next(free) for word in self._drafts}
        last = max(numbers.values(), default=0)
        final = [0, *numbers.values(), *range(last + 1, last + self._helpers + 1)]
        names = {numbers[word]: word for word in numbers if word not in kept}
        if self._sentences:  # where a variable with no name would be taken for a helper
            names = {number: f"x{number}" for number in taken} | names
        formula = Formula(
            [[final[x] if x > 0 else -final[-x] for x in clause] for clause in self.clauses],
            name=self.name,
            comments=[SENTENCES] if self._sentences else [],
            names=names,
        )
        if self._sentences:
            formula.grouping = Grouping.of(self._sentences, np.array([*self._sentences.values()]))
        formula.notation, formula.warnings = notation, self.warnings
        return formula

    def _kept_numbers(self) -> dict[str, int]:
        """7, x7 and x₇ are variable 7. Where two spellings claim a number, the first has it."""
        owners: dict[int, str] = {}
        for word, position in self._places.items():
            if match := NUMBERED.fullmatch(unicodedata.normalize("NFKC", word)):
                if int(match[1]) > limits.VARIABLES:
                    problem = f"{word[:30]} is past the limit of {limits.VARIABLES:,} variables."
                    raise self.error(position, problem)
                owners.setdefault(int(match[1]), word)
        return {word: number for number, word in owners.items()}

    def _refuse_numbers_among_names(self) -> None:
        numbers = [word for word in self._places if re.fullmatch(r"[0-9]+", word)]
        names = [word for word in self._places if not re.fullmatch(r"[0-9]+", word)]
        if numbers and names:
            odd = min(names, numbers, key=len)[0]
            problem = f'"{odd}" is out of place: variables are either all numbers or all names.'
            raise self.error(self._places[odd], problem)

    def _question(self, word: str, position: int) -> None:
        """Refuse a name that may be more than a name, or warn of it if that is unlikely."""
        call, signed = CALL.fullmatch(word), SIGNED.fullmatch(word)
        is_connective = CONNECTIVES.fullmatch(call["function"] if call else word)
        is_sign = signed and signed["minus"] and (is_connective or self._is_signed(signed["inner"]))
        if is_sign or word.lower() == "neg":
            problem = f'"{word}" may be a negation, or a name.'
            raise self.doubt(position, problem, "negation", "names")
        if is_connective:
            problem = f'"{word}" may be a name, or an operator that Flipscope does not read here.'
            raise self.doubt(position, problem, "names")
        parts = re.split("[- v]", word)
        if (parts[1:] and all(p in self._places for p in parts)) or LETTERS_AROUND_V.fullmatch(
            word
        ):
            problem = f'"{word}" may be one name or several literals. Part them, or use "_".'
            raise self.doubt(position, problem, "names")
        inside = call["arguments"].split(",") if call else [signed["after"]] if signed else []
        if inside and all(part in self._places for part in inside) and not self._has_warned:
            self._has_warned = True
            advice = ' If it means not, choose the notation "negation".' if signed else ""
            self.warnings.append(f'"{word}" was read as a name of its own.{advice}')

    def _warn_of_other_negations(self) -> None:
        """Some write A for not a, or use a sign that is read as a part of the name."""
        is_positive = not self._sentences and all(x > 0 for clause in self.clauses for x in clause)
        if is_positive and self.clauses[2:] and not all(map(str.isdigit, self._places)):
            self.warnings.append('No literal is negated. If some should be, write "-a" or "not a".')
        by_case = {word.casefold(): word for word in reversed(self._places)}
        if twin := next((word for word in self._places if by_case[word.casefold()] != word), None):
            self.warnings.append(f'"{by_case[twin.casefold()]}" and "{twin}" are two variables.')

    def _is_signed(self, name: str) -> bool:
        return any(spelling in self._places for spelling in (name, f"p({name})", f"pos({name})"))


def _plain(name: str) -> str:
    """The same for x₁, x1, x_1 and x_{1}, and for pit[1,2] and pit[1, 2]."""
    name = unicodedata.normalize("NFKC", name).replace(", ", ",")
    return re.sub(r"(?<=[^\W\d])_(?=\d)", "", re.sub(r"_\{(\w+)\}", r"_\1", name))
