import json
import zipfile
from fractions import Fraction

import numpy as np
import pytest

import sls
import views
from sls.algorithms import ALGORITHMS, Family, by_family
from sls.generators import generate
from sls.runs.explanation.listing import listing
from sls.runs.plugins import load_plugin
from tests import inputs, oracles

HARD = generate("random", variables=20, ratio=8)
GREEDY = """\
import sls

@sls.algorithm
def greedy(here, noise=0.1):
    clause = here.random.choice(here.false_clauses)
    best = min(here.variables_of(clause), key=here.change)
    if here.change(best) < 0 or here.random.random() < noise:
        return sls.Flip(best, f"Of clause {clause}, $variable is best.")
    if here.step % 2 and here.partners(clause):
        return sls.Resolve(clause, here.partners(clause)[0])
    return sls.Bump()
"""


@pytest.fixture
def plugin(tmp_path):
    """Writes a plugin's file. What it adds to the registry is gone after the test."""
    before = dict(ALGORITHMS)

    def write(text):
        (tmp_path / "mine.py").write_text(text)
        return tmp_path / "mine.py"

    yield write
    ALGORITHMS.clear()
    ALGORITHMS.update(before)


def test_a_plugin_is_an_algorithm_like_any_other(plugin, tmp_path):
    load_plugin(plugin(GREEDY))
    whole, pieces = (sls.Run(HARD, "greedy", 4, noise=0.2, restart=60) for _ in range(2))
    whole.advance(200)
    events = {event.kind for _ in range(200) for event in pieces.step()}
    assert events == {"flip", "local_minimum", "weight_bump", "resolvent_added", "restart"}
    assert whole.trace.overlap.tolist() == pieces.trace.overlap.tolist()
    assert whole.trace.steps_with(sls.Kind.RESTART).tolist() == [61, 122, 183]
    assert whole.at(1).explanation.startswith("Of clause ")
    whole.save(tmp_path / "r.flips")
    del ALGORITHMS["greedy"]
    opened = sls.load(tmp_path / "r.flips")
    for step in range(201):
        snapshot = opened.at(step)
        assert snapshot.explanation == whole.at(step).explanation
        assert snapshot.overlap == oracles.overlap(
            *oracles.weighted_clauses(snapshot), snapshot.assignment
        )


def test_the_commands_take_a_plugin(plugin, flipscope):
    shared = (inputs.FOLDER / "clean.cnf", "--plugin", plugin(GREEDY), "-a", "greedy")
    assert flipscope("solve", *shared, "--set", "noise=0.5")[0] == 10
    assert json.loads(flipscope("diagnose", *shared, "--json")[1])["verdict"] == "solved"
    code, output, _ = flipscope("compare", *shared, "-a", "walksat", "--runs", 5)
    assert code == 0 and "greedy" in output


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("key=here.change", "key=here.chang", "mine.py, line 6: AttributeError"),
        ("here.change(best) <", "here.change(99) <", "line 7: A variable must be .* from 1 to 20"),
        (
            "return sls.Bump()",
            "return 3",
            "line 3: Return a Flip, a Bump, a Resolve or a Restart, not 3",
        ),
        ("sls.Flip(best,", "sls.Flip(-best,", "line 3: The variable must be"),
        ("noise:", "noise", "mine.py, line 7: SyntaxError"),
        ("import sls", "import slss", "line 1: ModuleNotFoundError"),
        ("greedy", "gsat", "line 3: .* built-in"),
        ("noise=0.1", "noise", "needs a default"),
        ("noise=0.1", "seed=0.1", "Rename it"),
        ("@sls.algorithm", "", "no function in it is marked"),
    ],
)
def test_a_mistake_is_reported_with_its_line(plugin, old, new, message):
    with pytest.raises(sls.InputError, match=message):
        load_plugin(plugin(GREEDY.replace(old, new)))
        sls.Run(HARD, "greedy").advance(200)


def test_the_steps_before_a_mistake_are_kept(plugin):
    load_plugin(plugin(GREEDY.replace("    clause =", "    1 / (8 - here.step)\n    clause =")))
    run = sls.Run(HARD, "greedy")
    with pytest.raises(sls.InputError, match="line 5: ZeroDivisionError"):
        run.advance(200)
    assert run.steps == run.at(7).step == 7


@pytest.mark.parametrize("amount", [np.int64(2), np.uint8(2), np.float16(2), Fraction(2)])
def test_a_bump_takes_any_kind_of_number(amount):
    moved = sls.Run(HARD).by_hand(sls.Bump(np.array([3]), amount))
    assert moved.at(1).weights[3] == 3


@pytest.mark.parametrize("default", ["np.int64(1)", "np.float32(0.5)", "np.True_"])
def test_a_parameter_takes_any_kind_of_number(plugin, default):
    load_plugin(plugin("import numpy as np\n" + GREEDY.replace("0.1", default)))
    run = sls.Run(HARD, "greedy")
    run.advance(20)
    assert run.steps == 20 and json.dumps(run.algorithm.values())


def test_a_plugin_stops_at_an_event_and_takes_over_a_fork(plugin):
    load_plugin(plugin(GREEDY))
    parent = sls.Run(HARD, "weight")
    parent.advance(30)
    run = parent.fork(algorithm="greedy")
    run.advance(1000, until="resolvent_added")
    assert run.trace.steps_with(sls.Kind.RESOLVENT_ADDED).tolist() == [run.steps]
    assert (run.at(31).weights[: len(parent.at(30).weights)] >= parent.at(30).weights).all()


def test_a_plugin_may_have_the_name_of_a_later_algorithm(plugin, tmp_path):
    """Its parameter `family` was free to use in release 1.0.0, too."""
    built_in = ALGORITHMS["sparrow"]
    load_plugin(plugin(GREEDY.replace("greedy", "sparrow").replace("noise", "family")))
    run = sls.Run(HARD, "sparrow", family=0.2)
    run.advance(20)
    assert run.at(1).explanation.startswith("Of clause ")
    assert by_family()[Family.OWN] == [ALGORITHMS["sparrow"]]
    load_plugin(plugin("import sls\n@sls.algorithm\ndef sparrow(here):\n    return sls.Flip(1)"))
    sls.Run(HARD, "sparrow").save(tmp_path / "r.flips")
    assert sls.load(tmp_path / "r.flips").can_advance
    ALGORITHMS["sparrow"] = built_in
    assert not sls.load(tmp_path / "r.flips").can_advance  # it would be another algorithm


LISTED = '''\
import sls

@sls.algorithm(pseudocode="""
    if the step's number is a multiple of $every:
        start again  # $unsat_after
    else:
        flip a <b>whole</b> false clause  # $flip
        bump
""")
def sweep(here, every=5, pseudocode=1, lines=2, step_lines=3):
    if here.step % every == 0:
        return sls.Restart(None if here.step > every else [1, -2, 3], lines=2)
    if here.step % every == 1:
        return sls.Bump(lines=[5])  # a secret comment
    return sls.Flip(here.variables_of(here.false_clauses[0]), lines=4)
'''


def test_a_plugin_flips_several_variables_in_a_step_and_restarts(plugin):
    load_plugin(plugin(LISTED))
    run, other = sls.Run(HARD, "sweep"), sls.Run(HARD, "sweep", 2)
    events = [[], *(run.step() for _ in range(20))]
    other.advance(20)
    before, after = run.at(1), run.at(2)
    clause = HARD.clauses[before.false_clauses[0] - 1]
    assert set(after.assignment) - set(before.assignment) == set(clause)
    assert [e.variable for e in events[2] if e.kind == "flip"] == [abs(x) for x in clause]
    assert after.explanation.startswith("It flips x{}, x{} and x{}, ".format(*map(abs, clause)))
    assert f" {after.overlap}." in after.explanation
    assert run.trace.steps_with(sls.Kind.RESTART).tolist() == [5, 10, 15, 20]
    assert [x for x in run.at(5).assignment if x > 0] == [1, 3]
    assert set(run.at(4).weights) == {1, 2} and set(run.at(5).weights) == {1}
    starts = {tuple(each.at(step).assignment) for each in (run, other) for step in (10, 15, 20)}
    assert len(starts) == 6


def test_a_plugin_s_pseudocode_is_lit_and_saved_but_its_source_is_not(plugin, tmp_path):
    load_plugin(plugin(LISTED))
    run = sls.Run(HARD, "sweep", every=4, pseudocode=7, lines=8, step_lines=9)
    run.advance(4)
    run.save(tmp_path / "r.flips")
    del ALGORITHMS["sweep"]
    opened = sls.load(tmp_path / "r.flips")
    lit = [[r for r in listing(opened.at(step).taken) if r.is_lit][1:] for step in (1, 2, 4)]
    assert [[(row.text, row.depth) for row in rows] for rows in lit] == [
        [("else:", 1), ("bump", 2)],
        [("else:", 1), ("flip a <b>whole</b> false clause", 2)],
        [("if the step's number is a multiple of 4:", 1), ("start again", 2)],
    ]
    assert lit[2][1].value == f"{run.at(4).unsat} false clauses"
    shown = views.figure("pseudocode", opened, 2).children[0].text
    assert "&lt;b&gt;whole" in shown
    header = zipfile.ZipFile(tmp_path / "r.flips").read("run.json").decode()
    assert not any(source in shown + header for source in ("secret", "here.step", "def sweep"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("lines=4", "lines=6", "A line of the pseudocode must be .* from 1 to 5"),
        ('(pseudocode="""', '(pseudocode="" and """', "declare them"),
        ('(pseudocode="""', '(pseudocode=3 or """', "pseudocode is one text"),
        ("here.variables_of(here.false_clauses[0])", "[1, 1]", "each only once"),
        ("here.variables_of(here.false_clauses[0])", "[]", "at least one variable"),
        ("[1, -2, 3]", "[1, 99]", "99"),
    ],
)
def test_a_mistake_in_pseudocode_or_a_new_move_is_named(plugin, old, new, message):
    with pytest.raises(sls.InputError, match=f"mine.py, line .*{message}"):
        load_plugin(plugin(LISTED.replace(old, new)))
        sls.Run(HARD, "sweep").advance(10)
