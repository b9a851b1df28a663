import re
from collections import Counter
from itertools import product

import pytest

from sample_instances import load
from sls import Run
from sls.generators import generate
from sls.generators.roster import ENCODINGS

DUTY = r"nurse(\d+)_day(\d+)_(\w+)"
SHIFTS = ("early", "late", "night")


def absences(formula):
    found = re.findall(r"(?:leave|course) nurse(\d+) day(\d+)", " ".join(formula.groups))
    return {(int(nurse), int(day)) for nurse, day in found}


def keeps_the_rules(duties, away, days, cover, load):
    staffed = Counter((day, shift) for _, day, shift in duties)
    working = [(nurse, day) for nurse, day, _ in duties]
    return (
        all(staffed[duty] >= cover for duty in product(range(1, days + 1), SHIFTS))
        and len(set(working)) == len(working)
        and away.isdisjoint(working)
        and max(Counter(nurse for nurse, _ in working).values()) <= load
        and not any((n, day + 1, "early") in duties for n, day, shift in duties if shift == "night")
    )


@pytest.mark.parametrize(("nurses", "days", "cover", "most"), [(4, 2, 1, 2), (6, 1, 2, 3)])
def test_the_solutions_are_the_rosters_that_keep_the_rules(solutions, nurses, days, cover, most):
    sizes = {"nurses": nurses, "days": days, "cover": cover, "load": most, "away": 0}
    away = absences(generate("roster", **sizes))
    slots = list(product(range(1, nurses + 1), range(1, days + 1)))
    rosters = (
        [(*slot, shift) for slot, shift in zip(slots, shifts, strict=True) if shift]
        for shifts in product((None, *SHIFTS), repeat=len(slots))
    )
    lawful = sorted(each for each in rosters if keeps_the_rules(each, away, days, cover, most))
    assert lawful
    for encoding in ENCODINGS:
        formula = generate("roster", encoding=encoding, **sizes)
        assert sorted(solutions(formula, DUTY, most=5000)) == lawful


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_load_must_leave_room_for_every_shift(solutions, encoding):
    for nurses, most in product((4, 5, 6), (1, 2)):
        sizes = {"nurses": nurses, "days": 2, "cover": 1, "load": most, "away": 0}
        found = solutions(generate("roster", encoding=encoding, **sizes), DUTY, most=1)
        assert bool(found) == (nurses * most >= 6)


@pytest.mark.parametrize("algorithm", ["paws", "walksat"])
@pytest.mark.parametrize("seed", range(3))
def test_local_search_finds_a_lawful_default_roster(algorithm, seed):
    formula = generate("roster", seed)
    run = Run(formula, algorithm, seed=seed)
    run.advance(300_000)
    names = " ".join(formula.meanings.get(literal, "") for literal in run.assignment)
    duties = [(int(nurse), int(day), shift) for nurse, day, shift in re.findall(DUTY, names)]
    assert keeps_the_rules(duties, absences(formula), days=7, cover=2, load=6)


def test_the_two_samples_differ_by_one_nurse_on_the_course():
    fine, stuck = load("roster"), load("roster-course")
    (extra,) = stuck.groups.keys() ^ fine.groups.keys()
    assert re.fullmatch(r"course nurse\d day4", extra)
    assert len(fine.meanings) == 8 * 7 * 3 < fine.variables
