"""An algorithm bound to an engine."""

from dataclasses import replace

import numpy as np

from sls.algorithms.base import Algorithm
from sls.engine.engine import Chunk, Engine
from sls.engine.keyframe import Keyframe
from sls.engine.loop import Phase
from sls.engine.weights import Forget
from sls.model.events import Kind
from sls.model.formula import Formula
from sls.runs.trace import Leg


class Search:
    """The part of a run that takes new steps, from a random cell or from a keyframe."""

    def __init__(
        self, formula: Formula, algorithm: Algorithm, seed: int, origin: Keyframe | None
    ) -> None:
        first_step = origin.step + 1 if origin else 0
        plan = algorithm.plan(formula, seed)
        if formula.objective.has_soft:  # only the weighted scores tell what a flip does to the cost
            plan = replace(plan, needs=replace(plan.needs, ranks=True))
        self.plan = plan
        restart_interval = algorithm.restart_interval(formula)
        self.leg = Leg(
            first_step,
            algorithm.key,
            algorithm.title,
            algorithm.values(),
            seed,
            plan.wordings,
            plan.facts,
            plan.pseudocode(restart_interval, formula.objective.has_soft),
            algorithm,
        )
        self.engine = Engine(formula, plan.needs, origin)
        tally, needs = self.engine.tally, plan.needs
        tally.random = np.random.SeedSequence([seed, first_step]).generate_state(1, np.uint64)[0]
        tally.restart_interval = restart_interval
        tally.restart_forgets = Forget.ADDED | Forget.WEIGHTS * (not needs.weights_outlive_tries)
        tally.next_forgets = Forget.ADDED * (not needs.added) | Forget.WEIGHTS * (not needs.weights)
        if origin:
            self.join()

    def join(self) -> None:
        """Go on from the engine's cell, rather than from a random one."""
        self.engine.tally.phase = Phase.JOINING

    def advance(
        self, last_step: int, until: Kind | None = None, target: int | None = None
    ) -> Chunk:
        """Search for one time slice, stopping early at `last_step`, an event or a cost."""
        self.engine.tally.stop_cost = -1 if target is None else target
        self.engine.tally.stop_events = until.bit if until else 0
        self.engine.keep_ranks(until == Kind.LOCAL_MINIMUM, self.plan.needs)
        return self.engine.search(self.plan.search, self.plan.memory, last_step)
