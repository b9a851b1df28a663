"""Adaptive Novelty+ (Hoos 2002), as in UBCSAT's AdaptNoveltyNoise.

The paper misprints the fall in noise, which is half as steep as the rise.
"""

from typing import NamedTuple

import numpy as np
import param

from sls.algorithms import novelty
from sls.algorithms.base import Algorithm, Family, Plan
from sls.algorithms.pseudocode import line
from sls.engine.flip import flip
from sls.engine.jit.compiler import entry, kernel, new_record, unchecked
from sls.engine.loop import run_steps, start_at_random
from sls.engine.state import State
from sls.engine.tape import NOISE_UNIT, Op, record
from sls.model.formula import Formula
from sls.model.parameters import probability


class Tally:
    noise: float
    changed_at: int  # the step at which the noise last changed
    unsat: int  # at that step


class Memory(NamedTuple):
    novelty: novelty.Memory
    phi: float
    stagnation_steps: float  # steps without progress, after which the noise rises
    tally: Tally


@kernel
def step(state: State, memory: Memory) -> int:
    """A step of Novelty+. Then more noise if the search is stagnating, and less if it gains."""
    tally = memory.tally
    variable, why = novelty.pick(state, memory.novelty, tally.noise)
    flip(state, variable)
    if state.tally.step - tally.changed_at > memory.stagnation_steps:
        set_noise(state, memory, tally.noise + (1 - tally.noise) * memory.phi)
    elif state.tally.unsat < tally.unsat:
        set_noise(state, memory, tally.noise - tally.noise * memory.phi / 2)
    return why


@kernel
def set_noise(state: State, memory: Memory, noise: float) -> None:
    tally = memory.tally
    if round(noise / NOISE_UNIT) != round(tally.noise / NOISE_UNIT):
        record(state, Op.NOISE, round(noise / NOISE_UNIT))
    tally.noise, tally.changed_at, tally.unsat = noise, state.tally.step, state.tally.unsat


@kernel
def start(state: State, memory: Memory, fresh: bool) -> int:
    why = start_at_random(state, memory, fresh)
    set_noise(state, memory, 0.0)
    return why


@entry
def search(state: State, memory: Memory) -> None:
    run_steps(unchecked(state), unchecked(memory), step, start)


class AdaptiveNovelty(Algorithm):
    """Novelty+ that tunes its own noise: up while it stagnates, and down when it improves."""

    key, title = "adaptnovelty+", "Adaptive Novelty+"
    family = Family.FOCUSED

    walk = probability(0.01, "Chance of a random variable of the clause instead.")
    phi = probability(0.2, "The noise rises by this share of its way to 1, and falls by half that.")
    theta = param.Number(
        1 / 6,
        bounds=(0, 100),
        softbounds=(0.005, 1),
        doc="Steps a clause without progress, after which the noise rises.",
    )

    def plan(self, formula: Formula, seed: int) -> Plan:
        inner = novelty.NoveltyPlus(walk=self.walk).plan(formula, seed)
        tally = new_record(Tally)
        memory = Memory(inner.memory, self.phi, self.theta * formula.clause_count, tally)
        adapting = line("raise p if stuck, and lower it on progress", Op.NOISE, value="p = $noise")
        lines = [*novelty.pseudocode(self.walk, "p"), adapting]
        return Plan(search, memory, lines, inner.needs, {"adapts_noise": np.ones(1, np.bool_)})
