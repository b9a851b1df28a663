"""The rules. Each lists the ways in which a step can break it, most telling first.

Ties may be broken in any way, and a restart is always legal.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import ClassVar, NamedTuple, Self

import param

from sls.algorithms import Algorithm
from sls.algorithms.weight import INCREMENTS, TOO_HEAVY
from sls.analysis.step_facts import ROUNDING, Action, Facts, Greed
from sls.checking import sentences
from sls.engine.state import UNIT
from sls.experiments.batch import algorithm_of, setting_text
from sls.model.arrays import Array
from sls.model.checks import look_up
from sls.model.parameters import Configurable, probability
from sls.runs.step import Step


class Context(NamedTuple):
    """What is known of each step from the steps around it."""

    is_restart: Array
    follows_start: Array
    precedes_restart: Array  # or ends the log
    is_beside_weights: Array


Faults = Iterator[tuple[Array, Callable[[Step], str]]]  # the steps that have one, and its sentence


class Rule(Configurable):
    """It has those of its algorithm's parameters that decide which steps are legal."""

    greed: ClassVar[Greed] = Greed.BEST_OF_ALL
    coin: ClassVar[str | None] = None  # the parameter that is its share of random moves

    @classmethod
    def of(cls, algorithm: Algorithm) -> Self:
        return cls(**{name: getattr(algorithm, name) for name in cls.fields()})

    @property
    def label(self) -> str:
        """Such as "WalkSAT with noise=0.2"."""
        values = self.changed()
        if self.coin and self.random_share:
            values = {self.coin: self.random_share} | values
        settings = " and ".join(f"{name}={setting_text(v)}" for name, v in values.items())
        return f"{self.title} with {settings}" if settings else self.title

    @property
    def random_share(self) -> float:
        return getattr(self, self.coin) if self.coin else 0

    @property
    def weighs_tries(self) -> bool:
        return False

    def faults(self, facts: Facts, context: Context) -> Faults:
        flips, weighs = facts.action == Action.FLIP, facts.action == Action.WEIGHTS
        is_between_tries = context.follows_start | context.precedes_restart
        weighs &= ~(facts.clears_weights & is_between_tries)
        weighs |= (facts.action == Action.RESTART) & (facts.false_changed + facts.true_changed > 0)
        stays = (facts.action == Action.NOTHING) & ~context.is_restart & ~facts.is_solved
        yield facts.action == Action.OTHER, partial(sentences.other_move, self.title)
        yield (flips | weighs) & facts.is_solved, sentences.after_solution
        yield stays, partial(sentences.no_move, self.title)
        for steps, sentence in self.flip_faults(facts):
            yield flips & steps, sentence
        for steps, sentence in self.weight_faults(facts, context):
            yield weighs & steps, sentence

    def flip_faults(self, facts: Facts) -> Faults:
        raise NotImplementedError

    def weight_faults(self, facts: Facts, context: Context) -> Faults:
        yield facts.action != Action.FLIP, partial(sentences.unwanted_weights, self.title)


class Gsat(Rule):
    key, title, coin = "gsat", "GSAT", "walk"

    walk = probability(0.0, "Chance of flipping a random variable of a false clause instead.")
    weights = param.Boolean(False, doc="The clauses that are false at the end of a try gain 1.")

    @property
    def weighs_tries(self) -> bool:
        return self.weights

    def faults(self, facts: Facts, context: Context) -> Faults:
        yield from super().faults(facts, context)
        if self.weights:
            is_plain = (facts.false_changed == 0) & ~context.is_beside_weights & ~facts.is_solved
            is_plain &= ~context.precedes_restart  # a log may end before its weights follow
            yield (facts.action == Action.RESTART) & is_plain, sentences.try_without_weights

    def flip_faults(self, facts: Facts) -> Faults:
        if self.walk == 0:
            yield ~facts.is_greedy, partial(sentences.not_the_best, self.title)
        elif self.walk < 1:
            yield ~facts.is_greedy & ~facts.repairs, sentences.neither_best_nor_walk
        else:
            yield ~facts.repairs, partial(sentences.outside_false_clauses, "A random walk")

    def weight_faults(self, facts: Facts, context: Context) -> Faults:
        if not self.weights:
            yield from super().weight_faults(facts, context)
            return
        is_in_try = ~(context.is_restart | context.follows_start | context.precedes_restart)
        yield is_in_try, sentences.weights_within_try
        is_wrong = ~_are_the_false_clauses(facts) | ~_gains(facts, UNIT, UNIT)
        yield is_wrong, sentences.wrong_weights_for_try


class WalkSat(Rule):
    key, title, coin, greed = "walksat", "WalkSAT", "noise", Greed.FEWEST_BREAKS

    noise = probability(0.5, "Chance of a random flip when every flip breaks something.")

    def flip_faults(self, facts: Facts) -> Faults:
        yield ~facts.repairs, partial(sentences.outside_false_clauses, self.title)
        yield ~facts.is_greedy & ~facts.may_be_random, sentences.free_flip_missed
        if self.noise == 0:
            yield ~facts.is_greedy, sentences.not_fewest_breaks


class TextbookWalkSat(Rule):
    key, title, coin, greed = "textbook-walksat", "Textbook WalkSAT", "noise", Greed.BEST_OF_CLAUSE

    noise = probability(0.5, "Chance of a random flip in the clause.")

    def flip_faults(self, facts: Facts) -> Faults:
        yield ~facts.repairs, partial(sentences.outside_false_clauses, self.title)
        if self.noise == 0:
            yield ~facts.is_greedy, sentences.not_best_of_clause


class Weight(Rule):
    key, title = "weight", "WEIGHT"

    increment: "param.Selector[str]" = param.Selector(
        objects=list(INCREMENTS), doc="What the false clauses gain at a local minimum."
    )

    def flip_faults(self, facts: Facts) -> Faults:
        yield ~facts.is_downhill & ~facts.has_way_down, sentences.flip_at_minimum
        yield ~facts.is_greedy, partial(sentences.not_the_best, self.title)

    def weight_faults(self, facts: Facts, context: Context) -> Faults:
        yield facts.has_way_down, sentences.weights_above_minimum
        # "enough" grows exponentially, so a solver must scale its weights down in the end.
        is_judged = (facts.overlap <= TOO_HEAVY) | (self.increment != "enough")
        if self.increment == "single":
            yield (facts.false_changed != 1) | (facts.true_changed > 0), sentences.not_one_clause
        else:
            yield is_judged & ~_are_the_false_clauses(facts), sentences.not_the_false_clauses
        gains: dict[str, tuple[int | Array, int | Array, str]] = {
            "two": (2 * UNIT, 2 * UNIT, "2"),
            "random": (UNIT // 2, 3 * UNIT // 2, "from 0.5 to 1.5"),
            "enough": (facts.gap.clip(0, TOO_HEAVY), facts.gap + UNIT, "just enough to escape"),
        }
        least, most, wanted = gains.get(self.increment, (UNIT, UNIT, "1"))
        yield is_judged & ~_gains(facts, least, most), partial(sentences.wrong_gain, wanted)


RULES: dict[str, type[Rule]] = {rule.key: rule for rule in (Gsat, WalkSat, TextbookWalkSat, Weight)}


def rule_of(label: str) -> Rule:
    """The rule of an algorithm such as "walksat:noise=0.2". Any of its parameters may be given."""
    rule = look_up(RULES, label.replace(",", ":").split(":")[0].strip(), "rule")
    return rule.of(algorithm_of(label))


def _are_the_false_clauses(facts: Facts) -> Array:
    return (facts.false_changed == facts.false_count) & (facts.true_changed == 0)


def _gains(facts: Facts, least: int | Array, most: int | Array) -> Array:
    return (facts.least_gain >= least - ROUNDING) & (facts.most_gain <= most + ROUNDING)
