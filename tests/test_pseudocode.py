"""Every algorithm's pseudocode, against the events of the steps that light it."""

import re
from collections import defaultdict

import pytest

import sample_instances
import sls
from sls import Formula, Kind, Run
from sls.algorithms import ALGORITHMS, BUILT_IN, fits
from sls.generators import generate
from sls.runs.explanation.listing import listing
from tests.algorithms.stepwise import hard_formula
from tests.engine.test_every_algorithm import variants
from tests.test_costs import wishful

# What a lit line says when its step has an event, and never otherwise.
SAYS = {
    Kind.FLIP: r"(^|: )flip ",
    Kind.WEIGHT_BUMP: r"(^|: )(add .*weight|multiply )",
    Kind.SMOOTHING: r"smooth|^lower each",
    Kind.WEIGHT_TRANSFER: r"^move .* weight",
    Kind.RESTART: r"start again",
    Kind.ISLAND_TRAP: r"this is a trap",
    Kind.RESOLVENT_ADDED: r"resolvent is new",
    Kind.CLAUSE_ADDED: r"copy is new",
    Kind.MINTERM_MOVE: r"^move .* minterm",
    Kind.DECISION: r"decide |reverse a decision",
    Kind.BACKTRACK: r"reverse a decision",
    Kind.SOLVED: r"^return ",
}
# Settings under which the rare lines come up within a short run.
EAGER = {
    "annealing": {"hot": 1, "cooling": 50},
    "ccanr": {"threshold": 3},
    "gsat": {"restart": 20},
    "ddfw": {"random_donor": 0.3},
    "min-conflicts": {"noise": 0.3},
    "mlsls": {"round_steps": 15, "level": 4, "level_selection": False},
    "saps": {"walk": 0.2, "smoothing": 0.3},
    "adaptnovelty+": {"walk": 0.2, "theta": 0.01},
    "novelty+": {"walk": 0.2},
    "nuwls": {"hard_decay": 0.2, "soft_decay": 0.2, "patience": 25, "hard_step": 2000},
    "spb": {"patience": 25},
}
FORMULAS = [
    hard_formula(12),
    hard_formula(60),
    generate("random", variables=150, ratio=4.4),
    sample_instances.load("pigeonhole"),
    sample_instances.load("four-variables"),
    generate("queens", size=4),
    Formula([[1, 2], [-1, 2], [1, -2], [-1, -2]]),
    Formula([[1], [-1]]),
    wishful(12),
    Formula([[1, 2], [-1], [-2], [3], [-3]], costs=[None, 1, 2, 3, 4]),
    Formula([[1], [-1], [2], [-2]], costs=[1, 2, 3, 4]),
    Formula([[1, 2], [-1]], costs=[None, 5]),
]


def steps_of(key, options):
    for seed, formula in enumerate(FORMULAS):
        is_nuwls = key == "spb" and not formula.objective.hard_count
        if is_nuwls or not fits(ALGORITHMS[key], formula):
            continue
        run = Run(formula, key, seed, **EAGER.get(key, {}) | options)
        run.advance(600 if key == "ccanr" else 60)
        yield from (run.at(step) for step in range(run.steps + 1))


@pytest.mark.slow
@pytest.mark.parametrize("key", [algorithm.key for algorithm in BUILT_IN])
def test_each_line_is_lit_and_the_lit_lines_say_what_the_step_did(key):
    was_lit = defaultdict(bool)
    for options in (options for name, options in variants() if name == key):
        for snapshot in steps_of(key, options):
            rows, kinds = listing(snapshot.taken), snapshot.taken.kinds
            lit = [row.text for row in rows if row.is_lit]
            for kind, words in SAYS.items():
                assert any(re.search(words, text) for text in lit) == (kind in kinds), (kind, lit)
            is_proof = snapshot.trace.refuted and snapshot.step == snapshot.trace.steps
            assert any("no solution" in text for text in lit) == is_proof
            texts = [re.sub(r"[\d.,]+", "", row.text) for row in rows]
            for place, (text, row) in enumerate(zip(texts, rows, strict=True)):
                assert not set("$?") & set(row.text + row.value) and (row.is_lit or not row.value)
                was_lit[text, texts[:place].count(text)] |= row.is_lit
    assert len(was_lit) > 4 and [line for line, is_lit in was_lit.items() if not is_lit] == []


def values_at(run, step):
    return {row.text: row.value for row in listing(run.at(step).taken) if row.is_lit}


def test_the_values_are_those_of_the_step():
    formula, greedy = hard_formula(), 0
    run = Run(formula, "textbook-walksat", noise=0.3)
    run.advance(40)
    for step in range(1, 41):
        lit, true = values_at(run, step), set(run.at(step - 1).assignment)

        def false_after(*literals, true=true):
            flipped = true ^ {sign * literal for literal in literals for sign in (1, -1)}
            return sum(flipped.isdisjoint(clause) for clause in formula.clauses)

        clause = formula.clauses[int(lit["pick a false clause at random"].split()[1]) - 1]
        (literal,) = set(run.at(step).assignment) - true
        assert true.isdisjoint(clause) and literal in clause
        assert lit["while some clause is false:"] == f"{false_after()} false"
        assert f"x{abs(literal)}: {false_after()} → {false_after(literal)}" in lit.values()
        if "with probability 0.3:" not in lit:
            greedy += 1
            assert ", ".join(f"x{abs(x)}: {false_after(x)}" for x in clause) in lit.values()
            assert false_after(literal) == min(map(false_after, clause))
    assert 20 < greedy < 40


def test_a_saved_fork_keeps_the_pseudocode_of_each_algorithm(tmp_path):
    run = Run(hard_formula(), "anc")
    run.advance(20)
    fork = run.by_hand(sls.Flip(1)).fork(algorithm="walksat", noise=0.25)
    fork.advance(20)
    fork.save(tmp_path / "fork.flips")
    opened = sls.load(tmp_path / "fork.flips")
    listings = [listing(opened.at(step).taken) for step in range(42)]
    assert listings == [listing(fork.at(step).taken) for step in range(42)]
    assert listings[21] == [] and listings[22][0].value == "here: taken over"
    assert "else, with probability 0.25:" in [row.text for row in listings[30]]
