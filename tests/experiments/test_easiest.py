"""The verdict on encodings, for runs drawn from distributions whose truth is known."""

import re

import numpy as np
import pytest

from sls import Formula
from sls.experiments.easiest import easiest
from sls.experiments.row import Row

CUTOFF = 5000


def runs(means, algorithm="paws", seed=1, count=60):
    random = np.random.default_rng(seed)
    return [
        Row(name, algorithm, run, status, min(steps, CUTOFF), 0, 0, None, 0, None, "0=1")
        for name, mean in means.items()
        for run, steps in enumerate(np.ceil(random.exponential(mean, count)))
        for status in ["satisfiable" if steps <= CUTOFF else "unknown"]
    ]


def verdicts(means, **options):
    instances = dict.fromkeys(means, Formula([[1]]))
    return list(map(" ".join, easiest(instances, ["paws"], runs(means, **options), "steps")))


def test_the_easiest_is_named_with_a_margin_that_holds_the_truth():
    (verdict,) = verdicts({"hard": 30_000, "easy": 1000, "middling": 4000})
    assert verdict.startswith("With paws, easy is easiest. It needs fewer steps than middling and ")
    low, high = re.search(r"middling takes .* times as many \((.*) to (.*)\)", verdict).groups()
    assert float(low) < 4 < float(high)


def test_an_encoding_that_is_never_solved_is_said_to_be_so():
    (verdict,) = verdicts({"hard": 1e12, "easy": 100})
    assert re.search(r"easy is easiest.*p < 0.001.*60 of 60 runs, and hard in none", verdict)


def test_a_tie_at_the_top_is_admitted():
    (verdict,) = verdicts({"one": 500, "other": 500, "hard": 30_000})
    assert "not established. These runs do not tell" in verdict
    assert verdict.endswith("is easier than hard.")


def test_nothing_is_claimed_from_no_solutions_or_too_few_runs():
    assert "not established. No run on a and b" in verdicts({"a": 1e12, "b": 1e13})[0]
    assert "not established" in verdicts({"a": 1, "b": 1e12}, count=3)[0]


def test_equal_encodings_seldom_get_a_winner():
    equal = dict.fromkeys("abc", 3000)
    assert sum("is easiest" in verdicts(equal, seed=s, count=30)[0] for s in range(60)) <= 3


def test_each_algorithm_has_its_own_easiest():
    rows = runs({"a": 100, "b": 900}, "paws") + runs({"a": 900, "b": 100}, "saps")
    found = easiest(dict.fromkeys("ab", Formula([[1]])), ["paws", "saps"], rows, "steps")
    assert [each.finding.partition(" is ")[0] for each in found] == ["With paws, a", "With saps, b"]


@pytest.mark.parametrize(
    ("names", "problems"),
    [
        (["rain"], 0),
        ([None, "rain", "sun"], 1),
        ([None] * 8, 0),
        (["rain"] * 4 + ["sun"] * 3 + ["snow"], 2),
        (["rain"] * 100, 0),
    ],
)
def test_many_formulas_are_ranked_only_where_they_name_the_same_variables(names, problems):
    instances = {
        str(number): Formula([[1]], names={1: name} if name else {})
        for number, name in enumerate(names)
    }
    rows = runs(dict.fromkeys(instances, 100), count=5)
    assert len(easiest(instances, ["paws"], rows, "steps")) == problems
