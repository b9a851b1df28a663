"""Rostoker and Dabrowski 2005: local search below a few levels of systematic search."""

from sls.experiments.costs import Costs
from sls.experiments.findings import Section, gain, no_gain
from sls.experiments.lab import Instances, Lab, Paper
from sls.experiments.pictures import Distributions

RUNS, CUTOFF = 50, 3_000_000
ROUND_STEPS = 100_000  # most runs end within the paper's million, before either mechanism acts


def _planning(lab: Lab) -> Instances:
    """With fewer blocks a run ends within its first round; with more, the runs take minutes."""
    return lab.public("logistics.d") or lab.generated("blocks", blocks=11)


def against_its_peers(lab: Lab) -> Section:
    instances, names = _planning(lab), ["MLSLS", "Novelty+", "SAPS"]
    rows = dict(zip(names, lab.rows(instances, names, RUNS, CUTOFF), strict=True))
    steps = {name: Costs.of(rows[name]) for name in names}
    seconds = {name: Costs.of(rows[name], "seconds") for name in names}
    return Section(
        "Fig. 7: fewer steps than Novelty+",
        f"{len(rows['MLSLS'])} runs each of up to {lab.cutoff(CUTOFF):,} steps on "
        f"{instances.description}. Ours propagates with watched literals, which the paper's did "
        "not, so it may well do better on time.",
        [
            gain("Steps, Novelty+ over MLSLS", steps["Novelty+"].over(steps["MLSLS"])),
            gain("Seconds, MLSLS over SAPS", seconds["MLSLS"].over(seconds["SAPS"])),
        ],
        {
            "Run lengths": Distributions(steps, "steps"),
            "Run times": Distributions(seconds, "seconds"),
        },
    )


def its_mechanisms(lab: Lab) -> Section:
    instances = _planning(lab)
    variants = {
        "level 2": "",
        "level 2, no averaging": "averaging=false",
        "level 2, fixed": "level_selection=false",
        "level 20": "level=20",
        "level 20, fixed": "level=20,level_selection=false",
    }
    algorithms = [f"mlsls:round_steps={ROUND_STEPS},{each}" for each in variants.values()]
    rows = lab.rows(instances, algorithms, RUNS, CUTOFF)
    seconds = {name: Costs.of(each, "seconds") for name, each in zip(variants, rows, strict=True)}
    averaging = {name: costs for name, costs in seconds.items() if name.endswith(("2", "ing"))}
    levels = {name: costs for name, costs in seconds.items() if "averaging" not in name}
    return Section(
        "Figs. 1, 2 and 6: level selection and averaging-in",
        f"{len(rows[0])} runs each on {instances.description}, in rounds of {ROUND_STEPS:,} steps, "
        "so that both mechanisms come into play. The paper finds that a high level costs time, "
        "that level selection makes up for a bad first level, and that averaging-in is no help.",
        [
            gain("Seconds, level 20 over level 2", seconds["level 20"].over(seconds["level 2"])),
            gain(
                "Seconds from level 20, fixed over selected",
                seconds["level 20, fixed"].over(seconds["level 20"]),
            ),
            no_gain(
                "Seconds, without averaging-in over with",
                seconds["level 2, no averaging"].over(seconds["level 2"]),
            ),
        ],
        {
            "With and without level selection": Distributions(levels, "seconds"),
            "With and without averaging-in": Distributions(averaging, "seconds"),
        },
    )


PAPER = Paper(
    "rostoker-dabrowski",
    "Rostoker and Dabrowski 2005",
    "Multilevel Stochastic Local Search for SAT",
    [against_its_peers, its_mechanisms],
)
