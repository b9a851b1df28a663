"""The textbook's two algorithms, against plain-Python restatements of their rules."""

import random
from itertools import combinations, product
from statistics import median

import pytest
from hypothesis import given
from pysat.card import CardEnc, EncType
from scipy.stats import mannwhitneyu

import sample_instances
from sls import Formula, Run
from sls.algorithms.exactly_one import find_choices
from sls.generators import generate
from sls.runs.choice_moves import choice_move
from tests import oracles
from tests.algorithms.stepwise import as_likely_as, steps_of
from tests.oracles import small_formulas


def false_in(clauses, true):
    return [clause for clause in clauses if true.isdisjoint(clause)]


def plain_walksat(formula, chance, noise=0.5):
    """How many steps it takes."""
    true, steps = {chance.choice([v, -v]) for v in range(1, formula.variables + 1)}, 0
    while false := false_in(formula.clauses, true):
        neighbours = [true ^ {literal, -literal} for literal in chance.choice(false)]
        chance.shuffle(neighbours)
        if chance.random() >= noise:
            neighbours.sort(key=lambda neighbour: len(false_in(formula.clauses, neighbour)))
        true, steps = neighbours[0], steps + 1
    return steps


def plain_queens(size, chance, noise=0.02):
    """How many steps min-conflicts takes, on a board and without any clause."""
    board, steps = [chance.randrange(size) for _ in range(size)], 0

    def attacks(row, column):
        return sum(r != row and abs(c - column) in (0, abs(r - row)) for r, c in enumerate(board))

    while attacked := [row for row in range(size) if attacks(row, board[row])]:
        row, columns = chance.choice(attacked), chance.sample(range(size), size)
        if chance.random() >= noise:
            columns.sort(key=lambda column: attacks(row, column))
        board[row], steps = columns[0], steps + 1
    return steps


def run_lengths(formula, key, runs, **options):
    for seed in range(runs):
        run = Run(formula, key, seed, record=False, **options)
        run.advance(100_000)
        yield run.steps


def sets_of(formula):
    choice_of = find_choices(formula).tolist()
    return [[v for v, c in enumerate(choice_of) if c == n] for n in sorted(set(choice_of) - {0})]


@pytest.mark.parametrize("noise", [0, 0.2, 1])
def test_textbook_walksat_tosses_its_coin_first_and_counts_all_false_clauses(noise):
    took_best, chances = [], []
    for s in steps_of("textbook-walksat", 500, noise=noise):
        (variable,) = s.flipped
        changes = [s.change[v] for v in s.variables_of(s.taken.subject)]
        assert s.taken.subject in s.false and variable in s.variables_of(s.taken.subject)
        took_best.append(s.change[variable] == min(changes))
        chances.append(1 - noise + noise * changes.count(min(changes)) / len(changes))
    assert as_likely_as(took_best, chances)


@pytest.mark.slow
def test_textbook_walksat_takes_as_long_as_a_plain_one():
    formula = sample_instances.load("random-20")
    plain = [plain_walksat(formula, random.Random(seed)) for seed in range(400)]
    assert mannwhitneyu(plain, [*run_lengths(formula, "textbook-walksat", 400)]).pvalue > 0.01
    assert (
        mannwhitneyu(plain, [*run_lengths(formula, "textbook-walksat", 400, noise=1)]).pvalue < 1e-4
    )


@pytest.mark.parametrize("noise", [0, 0.3])
@pytest.mark.parametrize("sample", ["pigeonhole", "all-interval", "random-100"])
def test_min_conflicts_moves_a_conflicted_choice_to_its_best_value(sample, noise):
    formula = sample_instances.load(sample)
    choices = sets_of(formula)
    choices += [[-v, v] for v in range(1, formula.variables + 1) if not find_choices(formula)[v]]
    took_best, chances, picked_first, first_chances = [], [], [], []
    for s in steps_of("min-conflicts", 150, formula, noise=noise):
        assert all(len(s.true.intersection(choice)) == 1 for choice in choices)
        move = choice_move(s.taken)
        involved = [choice for choice in choices if s.involved.intersection(choice)]
        (choice,) = (choice for choice in involved if choice[-1] == move.values[-1])
        others = s.true - {sign * v for v in choice for sign in (1, -1)}
        moved = [others | {v if v == value else -v for v in choice} for value in choice]
        counts = [len(false_in(formula.clauses, true)) for true in moved]
        assert set(s.after.assignment) in moved and move.false_counts.tolist() == counts
        took_best.append(s.after.unsat == min(counts))
        chances.append(1 - noise + noise * counts.count(min(counts)) / len(counts))
        picked_first.append(choice == involved[0])
        first_chances.append(1 / len(involved))
    assert as_likely_as(took_best, chances) and as_likely_as(picked_first, first_chances)


@pytest.mark.slow
def test_min_conflicts_takes_as_long_on_clauses_as_on_a_board():
    formula = generate("queens", size=12)
    plain = [plain_queens(12, random.Random(seed)) for seed in range(400)]
    assert mannwhitneyu(plain, [*run_lengths(formula, "min-conflicts", 400)]).pvalue > 0.01


@pytest.mark.slow
def test_min_conflicts_places_64_queens_in_a_median_of_under_300_steps():
    assert median(run_lengths(generate("queens", size=64), "min-conflicts", 21)) < 300


@given(small_formulas())
def test_every_solution_has_exactly_one_of_each_choice(formula):
    for solution in oracles.solutions(formula.clauses, formula.variables):
        assert all(len(set(solution).intersection(choice)) == 1 for choice in sets_of(formula))


@pytest.mark.parametrize("encoding", ["pairwise", "seqcounter", "ladder", "bitwise", "totalizer"])
def test_a_choice_is_found_in_any_encoding_of_at_most_one(encoding):
    variables = [*range(1, 7)]
    at_most = CardEnc.atmost(variables, 1, encoding=getattr(EncType, encoding)).clauses
    assert variables in sets_of(Formula([variables, *at_most]))
    assert variables not in sets_of(Formula([variables, *CardEnc.atmost(variables, 2).clauses]))


def latin_square(name, has_at_most_one_digit=True):
    """Numbered so that a square's digits are far apart, and a row's places close together."""
    sides = range(1, 5)
    number = {(r, c, d): n for n, (d, r, c) in enumerate(product(sides, repeat=3), 1)}
    pairs = list(product(sides, repeat=2))
    lines = [[number[a, x, b] for x in sides] for a, b in pairs]
    lines += [[number[x, a, b] for x in sides] for a, b in pairs]
    squares = [[number[a, b, x] for x in sides] for a, b in pairs]
    exclusive = lines + squares * has_at_most_one_digit
    clauses = lines * has_at_most_one_digit + squares
    clauses += [[-a, -b] for each in exclusive for a, b in combinations(each, 2)]
    names = {n: name.format(r=r, c=c, d=d) for (r, c, d), n in number.items()} if name else None
    return Formula([*clauses, [number[1, 1, 2]]], names=names), squares, lines[:16]


@pytest.mark.parametrize("name", ["r{r}c{c}={d}", "digit{d}_row{r}_col{c}"])
@pytest.mark.parametrize("has_at_most_one_digit", [True, False])
def test_the_names_say_which_sets_are_the_choices(name, has_at_most_one_digit):
    formula, squares, _ = latin_square(name, has_at_most_one_digit)
    assert sets_of(formula) == squares


def test_without_names_the_numbering_says_it():
    formula, _, rows = latin_square("")
    assert sets_of(formula) == rows


def test_a_sudoku_starts_with_its_givens():
    formula = sample_instances.load("sudoku")
    starts = [set(Run(formula, "min-conflicts", seed).assignment) for seed in range(12)]
    always_true = {literal for literal in set.intersection(*starts) if literal > 0}
    assert always_true == {clause[0] for clause in formula.clauses if len(clause) == 1}


def test_a_row_that_may_need_two_is_no_choice():
    names = {1: "ann_mon", 2: "ann_tue", 3: "bob_mon", 4: "bob_tue"}
    assert sets_of(Formula([[1, 2], [3, 4], [1], [2]], names=names)) == [[3, 4]]


@pytest.mark.parametrize(
    ("sample", "choice", "value"),
    [("queens", "row {0}", "column {1}"), ("sudoku", "row {2}, column {3}", "{4}")],
)
def test_a_move_is_explained_in_the_problem_s_words(sample, choice, value):
    def place(variable):
        indices = *divmod(variable - 1, 8), *divmod((variable - 1) // 9, 9), (variable - 1) % 9
        return [index + 1 for index in indices]

    steps = steps_of("min-conflicts", 8, sample_instances.load(sample), noise=0)
    s = next(s for s in steps if s.flipped)
    old, new = map(place, s.flipped)
    assert f"It picks {choice.format(*old)}, which" in s.after.explanation
    assert (
        f"from {value.format(*old)} to its best value, {value.format(*new)}." in s.after.explanation
    )
    assert f"from {s.before.unsat} to {s.after.unsat}." in s.after.explanation
