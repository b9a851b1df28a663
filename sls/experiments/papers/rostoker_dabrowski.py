"""Rostoker and Dabrowski 2005: local search below a few levels of systematic search."""

from functools import partial

import numpy as np

from sls.algorithms.mlsls import FROZEN_PICK, Mlsls
from sls.engine.engine import Chunk
from sls.experiments.claims import Section, explained, gain, measured, no_gain, size, times
from sls.experiments.estimates import percent, proportion, ratio_of_means
from sls.experiments.evidence import Distributions, Evidence
from sls.experiments.experiment import ExperimentRunner, Instances, Paper
from sls.experiments.lengths import Lengths
from sls.model.complete_solver import decide
from sls.model.formula import Formula
from sls.runs.mlsls_decisions import decisions_at
from sls.runs.run import CoreRun

RUNS, FEWER_RUNS, CUTOFF = 50, 30, 3_000_000
ROUND_STEPS = 100_000  # most runs end within the paper's million, before either mechanism acts
MLSLS = "mlsls:thresholds=paper"
DEEP, DEEP_RUNS = 20, 10  # a level at which the paper's thresholds cost most of a second a round
TABLE_1_CUTOFF = 10_000_000
TABLE_1 = [  # formulas, first level, steps a round; then the paper's frozen picks and steps
    ("uf250", 2, 2_000_000, 68, 582_832),
    ("uf250", 5, 2_000_000, 70, 604_924),
    ("uf100", 2, 2_000_000, 195, 1_036_870),
    ("uf100", 5, 2_000_000, 207, 1_003_293),
    ("logistics.d", 10, 1_000_000, 2, 814_591),
    ("logistics.d", 20, 1_000_000, 14, 1_154_374),
    ("bw_large.b", 4, 1_000_000, 55, 547_677),
]
FIGURES = {"flat200": 3, "uf250": 4, "uf100": 5, "bw_large.b": 8}  # of run times
CONFLICTS = 100_000
TRIED_FOR_TIMES = "Tried: the paper's thresholds. Its slower propagation was not rebuilt."


def _planning(runner: ExperimentRunner) -> Instances:
    """With fewer blocks a run ends within its first round; with more, the runs take minutes."""
    return runner.public("logistics.d") or runner.generated("blocks", blocks=11)


def _named(runner: ExperimentRunner, name: str) -> Instances | None:
    """The public files. Only the smaller random formulas have a stand-in."""
    public = runner.public(name if "." in name else f"{name}-*")
    if public is None and name == "uf100":
        return runner.generated("random", 30, variables=100, ratio=4.3, satisfiable=True)
    return public


def _frozen_picks(
    level: int, round_steps: int, cutoff: int, formula: Formula, seed: int
) -> tuple[int, int, bool]:
    """A run's picks of frozen variables, its steps, and whether it was solved."""
    algorithm = Mlsls(thresholds="paper", level=level, round_steps=round_steps)
    run = CoreRun(formula, algorithm, seed, record=False)
    picks = []

    def count(chunk: Chunk) -> None:
        picks.append(int((chunk.reasons == FROZEN_PICK).sum()))

    run.advance(cutoff, _watch=count)
    return sum(picks), run.steps, run.status != "unknown"


def steps_and_frozen_picks(runner: ExperimentRunner) -> Section:
    findings, used, cutoff = [], [], runner.cutoff(TABLE_1_CUTOFF)
    for name, level, round_steps, their_picks, their_steps in TABLE_1:
        if instances := _named(runner, name):
            runs = DEEP_RUNS if level == DEEP else RUNS
            results = runner.each(
                instances, runs, partial(_frozen_picks, level, round_steps, cutoff)
            )
            picks, steps, solved = np.array(results, float).T
            row, share = f"{name}, level {level}", ratio_of_means(1e6 * picks, steps)
            findings += [
                size(f"{row}: mean steps", their_steps, Lengths(steps, solved == 1).mean),
                size(
                    f"{row}: frozen picks a million steps", 1e6 * their_picks / their_steps, share
                ),
            ]
            used.append(f"{row}: {len(results)} runs on {instances.description}")
    return Section(
        "Table 1: steps, and picks of frozen variables",
        f"{'; '.join(used)}. Each has up to {cutoff:,} steps, with the paper's "
        "thresholds and its length of a round. The level is that of the first round.",
        explained(findings, "Tried: the paper's thresholds, in place of our adaptive one."),
    )


def _freezes_rightly(level: int, formula: Formula, seed: int) -> bool:
    """Whether some solution has the values that the first round freezes."""
    run = CoreRun(formula, "mlsls", seed, level=level)
    while run.can_advance and not run.flips:
        run.advance(100)
    decisions = decisions_at(run.at(run.steps))
    assert decisions is not None
    units = [[literal] for literal in decisions.literals]
    return bool(decide(formula.clauses + units, CONFLICTS).satisfiable)


def run_lengths(runner: ExperimentRunner) -> Section:
    instances = _planning(runner)
    labels = {"MLSLS": MLSLS, "Novelty+": "novelty+", "MLSLS, adaptive threshold": "mlsls"}
    rows = runner.rows(instances, list(labels.values()), RUNS, CUTOFF)
    steps = {name: Lengths.of(each) for name, each in zip(labels, rows, strict=True)}
    paper, novelty, adaptive = steps.values()
    findings = [
        gain("Steps, Novelty+ over MLSLS", novelty.over(paper)),
        measured("The same with our adaptive threshold", novelty.over(adaptive), times),
    ]
    for level in (2, 10, 20):
        right = runner.each(instances, 30, partial(_freezes_rightly, level))
        what = f"First rounds whose frozen values allow a solution, level {level}"
        findings.append(measured(what, proportion(sum(right), len(right)), percent))
    return Section(
        "Fig. 7: fewer steps than Novelty+",
        f"{len(paper)} runs each of up to {runner.cutoff(CUTOFF):,} steps on "
        f"{instances.description}, from level 2. A complete solver checks the values that our "
        "adaptive threshold freezes.",
        explained(findings, "Tried: both kinds of threshold, and checking the frozen values."),
        {"Run lengths": Distributions(steps, "steps")},
    )


def run_times(runner: ExperimentRunner) -> Section:
    labels = {"MLSLS": MLSLS, "Novelty+": "novelty+", "SAPS": "saps"}
    planning = _planning(runner)
    sets = {name: _named(runner, name) for name in FIGURES} | {planning.description: planning}
    findings, evidence = [], dict[str, Evidence]()
    for name, instances in sets.items():
        if instances:
            runs = RUNS if instances is planning else FEWER_RUNS
            rows = runner.rows(instances, list(labels.values()), runs, CUTOFF)
            times_of = {
                key: Lengths.of(each, "seconds") for key, each in zip(labels, rows, strict=True)
            }
            mlsls, novelty, saps = times_of.values()
            findings.append(gain(f"{name}: seconds, MLSLS over SAPS", mlsls.over(saps)))
            if name == "bw_large.b":
                findings.append(gain(f"{name}: seconds, Novelty+ over MLSLS", novelty.over(mlsls)))
            caption = f"Fig. {FIGURES[name]}: {name}" if name in FIGURES else name
            evidence[caption] = Distributions(times_of, "seconds")
    return Section(
        "Figs. 3 to 5 and 8: run times beside SAPS and Novelty+",
        f"{runner.runs(FEWER_RUNS)} runs or more, of up to {runner.cutoff(CUTOFF):,} steps. The "
        "paper finds SAPS always faster than MLSLS, and MLSLS ahead of Novelty+ in the longer runs "
        "on bw_large.b.",
        explained(findings, TRIED_FOR_TIMES),
        evidence,
    )


def first_levels(runner: ExperimentRunner) -> Section:
    instances, seconds, findings = _planning(runner), {}, []
    for thresholds in ("paper", "adaptive"):
        label = f"mlsls:thresholds={thresholds}"
        (low,) = runner.rows(instances, [label], RUNS, CUTOFF)
        (high,) = runner.rows(instances, [f"{label},level={DEEP}"], DEEP_RUNS, CUTOFF)
        shallow = seconds[f"level 2, {thresholds}"] = Lengths.of(low, "seconds")
        deep = seconds[f"level {DEEP}, {thresholds}"] = Lengths.of(high, "seconds")
        what, ratio = (
            f"Seconds, level {DEEP} over level 2, thresholds={thresholds}",
            deep.over(shallow),
        )
        findings.append(
            gain(what, ratio) if thresholds == "paper" else measured(what, ratio, times)
        )
    return Section(
        "Fig. 6: a high level costs time",
        f"{len(low)} runs from level 2 and {len(high)} from level {DEEP}, on "
        f"{instances.description}.",
        explained(findings, TRIED_FOR_TIMES),
        {"Run times": Distributions(seconds, "seconds")},
    )


def its_mechanisms(runner: ExperimentRunner) -> Section:
    instances = _planning(runner)
    variants = {
        "level 2": "",
        "level 2, no averaging": "averaging=false",
        "level 2, fixed": "level_selection=false",
        "level 20": "level=20",
        "level 20, fixed": "level=20,level_selection=false",
    }
    algorithms = [f"mlsls:round_steps={ROUND_STEPS},{each}" for each in variants.values()]
    rows = runner.rows(instances, algorithms, FEWER_RUNS, CUTOFF)
    seconds = {name: Lengths.of(each, "seconds") for name, each in zip(variants, rows, strict=True)}
    averaging = {name: lengths for name, lengths in seconds.items() if name.endswith(("2", "ing"))}
    levels = {name: lengths for name, lengths in seconds.items() if "averaging" not in name}
    findings = [
        gain(
            "Seconds from level 20, fixed over selected",
            seconds["level 20, fixed"].over(seconds["level 20"]),
        ),
        no_gain(
            "Seconds, without averaging-in over with",
            seconds["level 2, no averaging"].over(seconds["level 2"]),
        ),
    ]
    return Section(
        "Figs. 1 and 2: level selection and averaging-in",
        f"{len(rows[0])} runs each on {instances.description}, in rounds of {ROUND_STEPS:,} steps, "
        "so that both mechanisms come into play, and with our adaptive threshold. The paper finds "
        "that level selection makes up for a bad first level, and that averaging-in is no help.",
        explained(findings, "Tried: only our threshold, with which a high level is no bad one."),
        {
            "With and without level selection": Distributions(levels, "seconds"),
            "With and without averaging-in": Distributions(averaging, "seconds"),
        },
    )


PAPER = Paper(
    "rostoker-dabrowski",
    "Rostoker and Dabrowski 2005",
    "Multilevel Stochastic Local Search for SAT",
    [steps_and_frozen_picks, run_lengths, run_times, first_levels, its_mechanisms],
    {"The curves of Satz and zChaff": "They are complete solvers, which Flipscope does not have."},
)
