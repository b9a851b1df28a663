import pytest

import sample_instances
from sls import Kind, Run
from sls.analysis import seeking


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["walksat", "pawsi", "anc"])
def test_the_nearest_step_is_the_one_that_a_walk_through_all_steps_finds(algorithm, monkeypatch):
    monkeypatch.setattr(seeking, "BLOCK", 7)
    run = Run(sample_instances.load("pigeonhole"), algorithm, restart=40)
    run.advance(150)
    states = [run.at(step) for step in range(run.steps + 1)]
    searches = []
    for variable in (1, 5, 9):
        flips = [
            s.step
            for s in states
            if any(e.kind == Kind.FLIP and e.variable == variable for e in s.taken.events)
        ]
        searches.append((seeking.flips_of(variable), flips))
    for clause in range(1, run.formula.clause_count, 7):
        is_false = [clause in state.false_clauses for state in states]
        turns = [step for step in range(1, len(states)) if is_false[step] > is_false[step - 1]]
        searches.append((seeking.falsifying(states[0].clause(clause)), turns))
    assert sum(len(steps) for _, steps in searches) > 10
    for finder, steps in searches:
        for step in (0, 39, 41, run.steps):
            assert seeking.nearest(run, finder, step) == min(
                (s for s in steps if s > step), default=None
            )
            assert seeking.nearest(run, finder, step, -1) == max(
                (s for s in steps if s < step), default=None
            )
