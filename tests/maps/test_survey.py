import csv
import json
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist, pdist
from scipy.stats import spearmanr

import sample_instances
import sls
from sls.algorithms import ALGORITHMS
from sls.generators import generate
from sls.maps import sentences
from sls.maps.clusters import SCATTERED, clustered
from sls.maps.packed_cells import unpacked
from sls.maps.surveying import survey
from sls.maps.symmetry import renamings
from sls.maps.valleys import SOLVED
from sls.model.formula import assignment_of
from sls.model.job import Job
from tests import oracles

SENTENCES = [
    sentences.about_distances,
    sentences.about_the_goal,
    sentences.about_valleys,
    sentences.about_the_matrix,
    sentences.about_the_projection,
]


def assignments(found, cells):
    return [assignment_of(cell) for cell in unpacked(cells, found.formula.variables)]


def labels_of(cells):
    return clustered(cells, cdist(cells, cells, "cityblock")).labels


@pytest.fixture(scope="module")
def far_from_home():
    return survey(sample_instances.load("one-solution-100"), ["walksat", "anc"])


@pytest.mark.slow
@given(st.sampled_from([3, 8, 20, 100, 1000]), st.sampled_from([5, 40, 300]), oracles.seeds())
def test_no_valley_is_claimed_among_random_cells(variables, count, seed):
    cells = np.random.default_rng(seed).integers(2, size=(count, variables))
    assert set(labels_of(cells)) == {SCATTERED}


def test_random_colourings_are_no_valley_but_variants_of_one_are():
    random = np.random.default_rng(1)
    colours = random.integers(17, size=(100, 125))
    variants = np.where(random.random(colours.shape) < 0.1, colours, colours[0])
    unrelated, related = (
        labels_of(np.eye(17, dtype=int)[nodes].reshape(100, -1)) for nodes in (colours, variants)
    )
    assert set(unrelated) == {SCATTERED}
    assert (related == 0).mean() >= 0.9


@pytest.mark.slow
@given(st.integers(1, 8), st.sampled_from([60, 500]), st.sampled_from([0.02, 0.1]), oracles.seeds())
def test_planted_valleys_are_found(valleys, variables, noise, seed):
    random = np.random.default_rng(seed)
    planted = np.repeat(np.arange(valleys), random.integers(15, 50, valleys))
    cells = random.integers(2, size=(valleys, variables))[planted]
    cells ^= random.random(cells.shape) < noise
    strays = random.integers(2, size=(20, variables))
    labels = labels_of(np.concatenate([cells, strays]))
    pairs = {pair for pair in zip(planted, labels, strict=False) if pair[1] != SCATTERED}
    assert len(pairs) == len(dict(pairs)) == len(set(dict(pairs).values())) == valleys
    assert (labels[: len(planted)] != SCATTERED).mean() >= 0.9
    assert (labels[len(planted) :] == SCATTERED).mean() >= 0.9


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["walksat", "gsat:restart=50", "anc", "cmcf", "mlsls"])
def test_samples_are_cells_of_the_run_that_a_click_opens(algorithm):
    formula = generate("random", variables=70, ratio=5)
    found = survey(formula, [algorithm], 1, 70_000 if algorithm == "walksat" else 1500, seed=4)
    (track,) = found.tracks
    run = found.replayed(track, sls.Run)
    run.advance(track.last_step)
    assert assignments(found, track.cells) == [run.at(step).assignment for step in track.steps]
    assert track.unsat.tolist() == run.trace.unsat[track.steps].tolist()
    assert (track.unsat.min(), len(track.steps) <= 257) == (run.best_unsat, True)

    current = survey(formula, ["walksat"], 1, 0, current=run)
    assert (current.tracks[0].is_current, current.tracks[0].algorithm) == (True, algorithm)
    assert current.tracks[0].unsat.min() == run.best_unsat
    steps, distances = found.overlay(run, run.steps // 2)
    (goal,) = assignments(found, found.goals)
    assert distances.tolist() == [oracles.hamming(run.at(s).assignment, goal) for s in steps]


@pytest.mark.slow
@given(oracles.small_formulas(), st.integers(0, 30))
def test_distances_equal_brute_force(formula, steps):
    found = survey(formula, ["walksat", "gsat"], 3, steps)
    solutions = oracles.solutions(formula.clauses, formula.variables)
    assert (found.satisfiable, found.is_bound) == (bool(solutions), False)
    goals = solutions or assignments(found, found.goals)
    for track, distances in zip(found.tracks, found.distances, strict=True):
        cells = assignments(found, track.cells)
        assert distances.tolist() == [min(oracles.hamming(c, g) for g in goals) for c in cells]
    assert all(say(found).endswith(".") and "nan" not in say(found) for say in SENTENCES)
    assert ("best assignment found" in sentences.about_the_goal(found)) == (not solutions)


def test_a_simplified_run_is_mapped_on_the_formula_that_it_searches():
    original = generate("random", variables=60, ratio=4)
    run = sls.Run(sls.Formula([*original.clauses, [1], [-2]]), "walksat", simplify="units")
    run.advance(50)
    current, again = survey(run.formula, ["walksat"], 1, run.steps, current=run).tracks
    assert (current.cells == again.cells).all()
    with pytest.raises(sls.InputError, match="another formula"):
        survey(original, current=run)


def test_among_many_solutions_a_distance_is_a_bound():
    formula = generate("random", variables=200, ratio=3)
    found = survey(formula, ["walksat"], 2, 10)
    assert "upper bounds" in sentences.about_the_goal(found)
    assert not any(len(formula.false_clauses(c)) for c in unpacked(found.solutions, 200))


def test_walksat_stays_far_from_home_and_anc_gets_there(far_from_home):
    stuck, cured = (far_from_home.band(name).median[-1] for name in ("walksat", "anc"))
    assert stuck > 25 and cured == 0
    assert "ANC solves all 10 runs" in sentences.about_distances(far_from_home)
    assert f" {round(stuck)} flips away, with" in sentences.about_distances(far_from_home)
    assert "exact" in sentences.about_the_goal(far_from_home)


def test_a_valleys_facts_are_those_of_its_cells(far_from_home):
    found, low, valleys = far_from_home, far_from_home.low_cells, far_from_home.valleys
    assert valleys.valleys
    for valley in valleys.valleys:
        cells = assignments(found, low.cells[valley.members])
        true = Counter(literal for cell in cells for literal in cell)
        assert set(valley.constant) == {x for x, n in true.items() if n >= 0.95 * len(cells)}
        false = {
            number: np.mean([oracles.is_false(clause, cell) for cell in cells])
            for number, clause in enumerate(found.formula.clauses, 1)
        }
        assert valley.false_clauses == {n: share for n, share in false.items() if share >= 0.2}
        assert f"{len(valley.constant)} of 100" in sentences.about_a_valley(found, valley)
    assert 0 < sum(valley.time["walksat"] for valley in valleys.valleys) <= 1
    assert any(valley.false_clauses for valley in valleys.valleys)
    assert valleys.as_networkx().in_degree(SOLVED, weight="times") <= 20
    cells = unpacked(low.cells, 100)[valleys.order]
    assert (valleys.matrix == cdist(cells, cells, "cityblock")).all()


def test_the_projection_says_how_faithful_it_is(far_from_home):
    drawn = far_from_home.projection
    cells = unpacked(np.concatenate([far_from_home.low_cells.cells, far_from_home.goals]), 100)
    points = np.concatenate([drawn.cells, drawn.goals])
    expected = spearmanr(pdist(points), pdist(cells, "cityblock")).statistic
    assert drawn.faithfulness == pytest.approx(expected, abs=1e-3)
    spreads = np.linalg.svd(cells - cells.mean(axis=0), compute_uv=False) ** 2
    assert drawn.variance == pytest.approx(spreads[:2].sum() / spreads.sum())


def test_it_fills_in_and_can_be_stopped():
    formula, job, seen = generate("random", variables=70, ratio=6), Job(), []

    def note(so_far):
        seen.append(len(so_far.tracks))
        assert all(say(so_far) for say in SENTENCES)
        if len(seen) == 3:
            job.cancel()

    found = survey(formula, steps=500, job=job, on_update=note)
    assert (seen, len(found.tracks), found.planned) == ([1, 2, 3], 3, 20)
    assert survey(formula, steps=10**12, job=job) is None


@pytest.mark.slow
def test_bounds_come_near_the_truth_where_solutions_are_too_many_to_list():
    """Six unrelated copies of a formula: a cell's true distance is the sum of its parts'."""
    part = generate("random", 3, variables=16, ratio=3.5)
    space = sls.landscape(part)
    clauses = [[v + np.sign(v) * 16 * copy for v in c] for copy in range(6) for c in part.clauses]
    found = survey(sls.Formula(clauses), ["gsat"], 4, 300)
    cells = unpacked(found.low_cells.cells, 96)[:, 1:].reshape(-1, 6, 16)
    truth = space.distances[cells @ 2 ** np.arange(15, -1, -1)].sum(axis=1)
    assert found.is_bound and (found.low_distances >= truth).all()
    assert found.low_distances.mean() < 1.5 * truth.mean()


def test_symmetry_is_claimed_only_where_it_is():
    assert all(renamings(generate(family)) for family in ("queens", "colouring", "pigeonhole"))
    assert not any(renamings(generate("random", seed)) for seed in range(5))
    colouring = generate("colouring")
    clauses = set(map(frozenset, colouring.clauses))
    for new in renamings(colouring):
        assert {frozenset(np.sign(v) * new[abs(v)] for v in c) for c in clauses} == clauses
    all_alike_but_rigid = nx.frucht_graph()
    assert not renamings(sls.Formula([[a + 1, b + 1] for a, b in all_alike_but_rigid.edges]))


def test_the_command(flipscope, tmp_path):
    (path := tmp_path / "f.txt").write_text("1 2\n-1 2\n-1 2\n1 -2\n1 -2\n3 1 2 -3")
    code, output, _ = flipscope("map", path, "--json", "--levels", 1, "--csv", tmp_path / "out.csv")
    summary = json.loads(output)
    plateaus = [(p["unsat"], p["cells"], p["closed"]) for p in summary["plateaus"]]
    assert (code, summary["solutions"], plateaus) == (0, 2, [(0, 2, True), (1, 2, True)])
    header, *rows = csv.reader((tmp_path / "out.csv").open())
    assert header == ["Run", "Fitness1", "Solution1", "Fitness2", "Solution2"] and rows
    for _, *costs_and_cells in rows:
        for cost, bits in (costs_and_cells[:2], costs_and_cells[2:]):
            assert int(cost) == len(sls.read(path).false_clauses(np.array([0, *map(int, bits)])))
    assert "1 false clause: 2 assignments in 1 plateau, 1 closed" in flipscope("map", path)[1]
    five = [word for name in list(ALGORITHMS)[:5] for word in ("-a", name)]
    assert "past the limit of 4" in flipscope("map", path, *five)[2]
    assert "already uses" in flipscope("map", path, "--csv", path)[2]


def test_stnweb_gets_a_file_for_each_algorithm_in_the_form_that_it_reads(flipscope, tmp_path):
    formula, folder = tmp_path / "f.txt", tmp_path / "stn"
    formula.write_text("1 2\n-1 3\n-2 -3\n")  # some runs start solved, and so make no move
    options = ["-a", "walksat", "-a", "gsat:walk=0.5,restart=9", "--runs", 12, "--stn", folder]
    assert flipscope("map", formula, *options, "--csv", tmp_path / "all.csv")[0] == 0
    assert b"\r" not in (tmp_path / "all.csv").read_bytes()
    files = sorted(folder.iterdir())
    assert [file.name for file in files] == ["gsat_restart=9_walk=0_5.txt", "walksat.txt"]
    for file, algorithm in zip(files, ["gsat", "walksat"], strict=True):
        *lines, end = file.read_bytes().decode().split("\n")
        rows = [line.split(",") for line in lines]
        assert not end and sorted({int(row[0]) for row in rows}) == [*range(1, 13)]
        for _, *costs_and_cells in rows:
            for cost, bits in (costs_and_cells[:2], costs_and_cells[2:]):
                cell = np.array([0, *map(int, bits)])
                assert float(cost) == len(sls.read(formula).false_clauses(cell))
        start = sls.Run(sls.read(formula), algorithm, 1).at(0).cell
        assert rows[0][2] == "".join(map(str, start[1:]))
    assert "not a folder" in flipscope("map", formula, "--stn", formula)[2]
    assert "already uses" in flipscope("map", formula, "--stn", folder, "--csv", files[1])[2]
