import numpy as np
import pytest
from hypothesis import given

from sls import Run, read
from sls.algorithms.island import find_island
from sls.engine.tape import Op
from sls.generators import generate
from tests.algorithms.stepwise import as_likely_as, hard_formula, steps_of
from tests.oracles import is_false, seeds, small_formulas


def island_clauses(formula, island):
    return [formula.clauses[number - 1] for number in np.flatnonzero(island)]


@given(small_formulas(), seeds())
def test_no_variable_has_both_signs_in_the_island(formula, seed):
    clauses = island_clauses(formula, find_island(formula, seed))
    literals = {literal for clause in clauses for literal in clause}
    assert not any(-literal in literals for literal in literals)


@pytest.mark.parametrize(
    ("name", "published", "tolerance"),
    [
        ("colouring/g125.17.cnf.xz", 66_147, 0),
        ("colouring/g125.18.cnf.xz", 70_038, 0),
        ("colouring/g250.15.cnf.xz", 233_715, 0),
        ("colouring/g250.29.cnf.xz", 454_372, 0),
        ("ais/ais8.cnf", 1_110, 0.01),
        ("ais/ais10.cnf", 2_332, 0.01),
        ("ais/ais12.cnf", 4_193, 0.01),
    ],
)
def test_the_island_is_as_large_as_the_papers(instances, name, published, tolerance):
    assert abs(find_island(read(instances / name), 1).sum() - published) <= tolerance * published


@given(small_formulas(), seeds())
def test_every_step_ends_inside_the_island(formula, seed):
    run = Run(formula, "pawsi", seed, restart=25, p1=0.5)
    run.advance(60)
    clauses = island_clauses(formula, run.trace.legs[0].facts["island"])
    for step in range(run.steps + 1):
        assert not any(is_false(clause, run.at(step).assignment) for clause in clauses)


def checked_steps(formula):
    """Hold each step to the rule. Returns the traps, and per freeing whether it took the best."""
    steps = steps_of("pawsi", 600, formula, p1=0.5, p2=0.7)
    island = island_clauses(formula, steps[0].taken.leg.facts["island"])
    tabu, took_best = set(), []
    for s in steps:
        supports = [s.true.intersection(clause) for clause in island]
        blocked = s.involved & {abs(min(true)) for true in supports if len(true) == 1}
        allowed = [s.change[v] for v in s.involved - blocked - tabu]
        assert bool(s.taken.of(Op.TRAP)) == (not allowed)
        if s.flipped and not s.taken.of(Op.FREE):
            (variable,) = s.flipped
            assert variable in s.involved - blocked - tabu
            assert s.change[variable] == min(allowed) <= 0
            continue
        assert min(allowed, default=0) >= 0 and s.taken.of(Op.BUMP_FALSE)
        if s.flipped or not allowed:
            tabu = set(s.flipped[:-1])
        if s.flipped:
            leaders = sorted(s.change[v] for v in blocked)[:2]
            assert s.flipped[-1] in blocked and s.change[s.flipped[-1]] in leaders
            if leaders[0] != leaders[-1]:
                took_best.append(s.change[s.flipped[-1]] == leaders[0])
    return [s for s in steps if s.taken.of(Op.TRAP)], took_best


def test_it_frees_the_best_blocked_variable_or_the_second_best():
    _, took_best = checked_steps(hard_formula())
    assert as_likely_as(took_best, 0.7)


def test_it_frees_a_variable_at_every_trap():
    traps, _ = checked_steps(generate("pigeonhole", holes=5))
    assert len(traps) > 10 and all(s.taken.of(Op.FREE) for s in traps)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "max_inc"), [("g125.18", 10), ("g125.17", 4)])
def test_it_solves_the_hard_colourings(instances, name, max_inc):
    run = Run(read(instances / f"colouring/{name}.cnf.xz"), "pawsi", record=False, max_inc=max_inc)
    run.advance(10**7)
    assert run.status == "satisfiable"
