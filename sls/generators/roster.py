"""A nurse roster, with its counting rules in a choice of encodings."""

from collections.abc import Sequence
from itertools import product

import param

from sls.generators.base import Generator, Random
from sls.generators.encoding import Encoding
from sls.model.errors import InputError
from sls.model.formula import Formula

NURSES, DAYS = 50, 31
SHIFTS = ("early", "late", "night")
ENCODINGS = {  # with their names in PySAT
    "sequential": "seqcounter",
    "totalizer": "totalizer",
    "modulo": "mtotalizer",
    "network": "cardnetwrk",
}


class Roster(Generator):
    """Staff three shifts a day, with no nurse overworked, or on duty while away."""

    key = "roster"
    title = "Nurse roster"

    nurses = param.Integer(8, bounds=(1, NURSES), doc="How many nurses.")
    days = param.Integer(7, bounds=(1, DAYS), doc="How many days.")
    cover = param.Integer(2, bounds=(1, NURSES), doc="The fewest nurses on each shift.")
    load = param.Integer(6, bounds=(1, DAYS), doc="The most shifts that one nurse works.")
    away = param.Integer(
        2, bounds=(0, NURSES), doc="How many nurses are on a course on the middle day."
    )
    wishes = param.Integer(
        0, bounds=(0, DAYS), doc="How many days each nurse would like off, at costs of 1 to 5."
    )
    encoding: "param.Selector[str]" = param.Selector(
        objects=list(ENCODINGS), doc="How cover and load are counted. The problem stays the same."
    )

    def build(self, random: Random) -> Formula:
        for name, limit in (("cover", "nurses"), ("away", "nurses"), ("wishes", "days")):
            if (count := getattr(self, name)) > (most := getattr(self, limit)):
                raise InputError(f"{self.key}: {name} is {count}, but {limit} is only {most}.")
        rules = Counting(ENCODINGS[self.encoding])
        nurses, days = range(1, self.nurses + 1), range(1, self.days + 1)
        works = {
            (nurse, day, shift): rules.variable(f"nurse{nurse}_day{day}_{shift}")
            for nurse, day, shift in product(nurses, days, SHIFTS)
        }
        for nurse, day in product(nurses, days):
            rules.constraint(f"one_shift nurse{nurse} day{day}")
            rules.at_most_one(works[nurse, day, shift] for shift in SHIFTS)
        for day, shift in product(days, SHIFTS):
            rules.constraint(f"cover day{day} {shift}")
            rules.at_least(self.cover, [works[nurse, day, shift] for nurse in nurses])
        for nurse, day in product(nurses, days[:-1]):
            rules.constraint(f"rest nurse{nurse} day{day}")
            rules.clause(-works[nurse, day, "night"], -works[nurse, day + 1, "early"])
        for nurse in nurses:
            rules.constraint(f"max_load nurse{nurse}")
            rules.at_most(self.load, [works[nurse, *duty] for duty in product(days, SHIFTS)])
        for reason, nurse, day in self._absences(random):
            rules.constraint(f"{reason} nurse{nurse} day{day}")
            for shift in SHIFTS:
                rules.clause(-works[nurse, day, shift])
        for nurse in nurses:
            for day in sorted(random.permutation(days)[: self.wishes].tolist()):
                rules.constraint(f"day_off nurse{nurse} day{day}", int(random.integers(1, 6)))
                for shift in SHIFTS:
                    rules.clause(-works[nurse, day, shift])
        return rules.formula()

    def _absences(self, random: Random) -> list[tuple[str, int, int]]:
        """Who is away when, and why. Each day but that of the course, one nurse has leave."""
        course_day = (self.days + 1) // 2
        leave_order, course_order = (random.permutation(self.nurses) + 1 for _ in range(2))
        leave = [
            ("leave", int(leave_order[day % self.nurses]), day)
            for day in range(1, self.days + 1)
            if day != course_day
        ]
        course = [("course", int(nurse), course_day) for nurse in course_order[: self.away]]
        return sorted(leave) + sorted(course)


class Counting(Encoding):
    """Cardinality constraints in one of PySAT's encodings. Their helper variables have no names."""

    def __init__(self, method: str) -> None:
        super().__init__()
        self._method = method

    def at_most(self, count: int, literals: Sequence[int]) -> None:
        from pysat.card import CardEnc, EncType  # slow to import

        method = getattr(EncType, self._method)
        encoded = CardEnc.atmost(list(literals), count, self.variables, encoding=method)
        self.variables = max(self.variables, encoded.nv)
        for clause in encoded.clauses:
            self.clause(*clause)

    def at_least(self, count: int, literals: Sequence[int]) -> None:
        self.at_most(len(literals) - count, [-literal for literal in literals])
