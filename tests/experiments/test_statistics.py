"""The statistics, on samples from distributions whose truth is known."""

import math

import numpy as np
import pytest
from scipy import stats

from sls.experiments.lengths import Lengths, difference
from sls.experiments.restarts import restart_advice, restarts
from sls.experiments.row import Row
from sls.experiments.standings import standings, verdicts

MEAN = 1000
MEDIAN = MEAN * math.log(2)


@pytest.fixture
def random():
    return np.random.default_rng(1)


def observed(lengths, cutoffs=math.inf):
    lengths = np.asarray(lengths, float)
    return Lengths(np.minimum(lengths, cutoffs), lengths <= cutoffs)


def test_kaplan_meier_by_hand():
    lengths = Lengths(np.array([1.0, 2, 3, 4, 5]), np.array([True, False, True, True, False]))
    assert lengths.distribution[1] == pytest.approx([1 / 5, 1 / 5, 7 / 15, 11 / 15, 11 / 15])
    assert (lengths.quantile(0.5), lengths.quantile(0.75)) == (4, math.inf)


def test_censoring_biases_neither_the_distribution_nor_the_fit(random):
    lengths = observed(random.exponential(MEAN, 5000), random.uniform(200, 1500, 5000))
    spent, shares = lengths.distribution
    assert np.abs(shares - (1 - np.exp(-spent / MEAN))).max() < 0.04
    assert lengths.median.value == pytest.approx(MEDIAN, rel=0.06)
    assert lengths.per_solution == pytest.approx(MEAN, rel=0.06)
    assert lengths.per_solution == pytest.approx(stats.expon.fit(lengths.censored, floc=0)[1], 1e-3)
    assert lengths.fitted(np.array([MEDIAN])) == pytest.approx(0.5, abs=0.03)
    assert lengths.spent[lengths.solved].mean() < MEAN / 2  # what dropping censored runs would give


@pytest.mark.slow
@pytest.mark.parametrize("cutoff", [math.inf, 1500, 600, "random"])
def test_the_interval_holds_the_true_median(random, cutoff):
    def median():
        cutoffs = random.uniform(500, 4000, 60) if cutoff == "random" else cutoff
        return observed(random.exponential(MEAN, 60), cutoffs).median

    medians = [median() for _ in range(100)]
    assert np.mean([each.low <= MEDIAN <= each.high for each in medians]) >= 0.92
    assert np.median([each.low for each in medians]) > MEDIAN / 2


def test_the_intervals_of_means_and_ratios_hold_the_truth(random):
    slow = [observed(random.exponential(3 * MEAN, 80), 3000) for _ in range(60)]
    fast = [observed(random.exponential(MEAN, 80), 3000) for _ in range(60)]
    ratios = [a.over(b) for a, b in zip(slow, fast, strict=True)]
    assert sum(1.2 < ratio.low <= 3 <= ratio.high < 8 for ratio in ratios) >= 52
    assert sum(lengths.mean.low <= 3 * MEAN <= lengths.mean.high for lengths in slow) >= 52


def test_what_the_cutoff_hides_is_only_bounded():
    unsolved, solved = observed([math.inf] * 20, 100), observed(range(1, 21))
    assert (unsolved.median.text(), unsolved.median.interval()) == ("over 100", "100 or more")
    assert unsolved.success_rate == pytest.approx((0, 0, 1 - 0.025 ** (1 / 20)))
    assert unsolved.over(solved).value == math.inf and unsolved.over(solved).low > 1
    assert solved.over(unsolved).text().startswith("under")
    assert difference(unsolved, unsolved).p_value == 1
    assert observed([1, 2, 3]).median.interval() == "too few runs"


def test_the_log_rank_test_keeps_its_level_and_finds_a_real_difference(random):
    def test(factor):
        first, second = (observed(random.exponential(m, 60), 1500) for m in (MEAN, factor * MEAN))
        return difference(first, second)

    assert 2 <= sum(test(1).p_value < 0.05 for _ in range(200)) <= 19
    real = [test(3) for _ in range(40)]
    assert sum(each.p_value < 0.05 and each.first_is_faster for each in real) >= 37


def test_verdicts_name_the_faster_and_allow_for_the_number_of_pairs(random):
    def rows(label, lengths):
        return [
            Row("f", label, seed, "satisfiable", int(steps), 0, 0, None, 0, None, "0=1")
            for seed, steps in enumerate(lengths)
        ]

    lengths = random.exponential(MEAN, 50)
    table = rows("slow", 9 * lengths) + rows("fast", lengths) + rows("close", 1.6 * lengths)
    (pair,) = verdicts(standings(table, ["close", "fast"], "steps"))
    close, slow = verdicts(standings(table, ["slow", "close", "fast"], "steps"))
    assert slow == "fast needs fewer steps than slow (log-rank test, p < 0.001)."
    alone, among_three = (float(text.split("= ")[1].strip(").")) for text in (pair, close))
    assert among_three == pytest.approx(3 * alone, rel=0.1)


def test_restarts_are_seldom_advised_where_they_cannot_help(random):
    memoryless = [restarts(observed(random.exponential(MEAN, 100), 2500)) for _ in range(200)]
    assert sum(each.pays for each in memoryless) <= 16
    ageing = [restarts(observed(MEAN * random.weibull(2, 100))) for _ in range(50)]
    assert not any(each.pays for each in ageing)


def test_restarts_are_advised_at_the_right_interval_for_a_long_tail(random):
    # Half the runs end after 100 to 200 steps, and the others never do. Restarting at 200 then
    # takes 350 steps a solution, against 10,150 at the cutoff.
    lengths = np.where(random.random(2000) < 0.5, random.uniform(100, 200, 2000), math.inf)
    lengths = observed(lengths, 10_000)
    found = restarts(lengths)
    assert found.pays and 190 <= found.interval <= 200
    assert found.gain == pytest.approx(10_150 / 350, rel=0.1)
    assert "would pay: at least" in restart_advice(lengths)
    assert restarts(lengths[:6]) is None


@pytest.mark.parametrize("runs", [1, 2, 3, 4])
def test_no_difference_is_surer_than_shuffling_so_few_runs_allows(runs):
    fast, slow = np.arange(1, runs + 1), np.arange(1, runs + 1) + 100
    exact = stats.mannwhitneyu(fast, slow, method="exact").pvalue
    assert difference(observed(fast), observed(slow)).p_value >= exact - 1e-9


@pytest.mark.parametrize(
    ("lengths", "words"),
    [
        ([0] * 10, "before its first step"),
        ([0] * 19 + [1], "no sign"),
        ([0, 0, math.inf, math.inf] * 10, "Restarting every 1 step would pay"),
        ([5, 6, 7, 8], "There are too few runs"),
        ([5, *[math.inf] * 30], "Too few runs were solved"),
    ],
)
def test_advice_on_restarts_gives_its_real_reason(lengths, words):
    assert words in restart_advice(observed(lengths, 1000))


def test_a_lower_bound_of_zero_is_not_put_down_to_too_few_runs():
    assert observed([math.inf] * 100, 0).median.interval() == "0 or more"
