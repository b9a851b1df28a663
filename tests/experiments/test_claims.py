import math

import pytest

from sls.experiments import claims
from sls.experiments.estimates import Estimate
from sls.experiments.experiment import ExperimentRunner
from sls.experiments.papers import kilani

INF = math.inf


SIZE, DIRECTION = "same size", "same direction"


@pytest.mark.parametrize(
    ("ours", "size", "gain", "no_gain"),
    [
        ((5, 2, 9), SIZE, SIZE, "differs"),
        ((1.4, 1.1, 1.7), "differs", DIRECTION, "differs"),
        ((1.9, 0.9, 9), "differs", "differs", SIZE),
        ((3, 0.9, 9), SIZE, "differs", DIRECTION),
        ((8.1, 4, 20), "differs", DIRECTION, "differs"),
        ((INF, 9, INF), "differs", DIRECTION, "differs"),
        ((INF, 0.5, INF), "undecided", "undecided", "undecided"),
        ((3, 0.5, INF), "undecided", "undecided", "undecided"),
        ((math.nan, 0, 0.4), "differs", "differs", DIRECTION),
    ],
)
def test_the_rules_against_a_paper_that_says_4(ours, size, gain, no_gain):
    assert claims.size("", 4, Estimate(*ours)).verdict == size
    assert claims.gain("", Estimate(*ours), 4).verdict == gain
    assert claims.no_gain("", Estimate(*ours)).verdict == no_gain


def test_a_gain_of_no_stated_size_can_only_have_the_same_direction():
    assert claims.gain("", Estimate(1.2, 1.1, 1.3)).verdict == DIRECTION


def test_public_files_are_found_by_name_in_any_folder(tmp_path):
    (tmp_path / "deep").mkdir()
    (tmp_path / "deep/ais8.cnf").write_text("p cnf 2 2\n1 0\n1 2 0\n")
    runner = ExperimentRunner(tmp_path)
    assert runner.public("ais10") is None
    found = {finding.what: finding for finding in kilani.islands(runner).findings}
    assert found["ais8: island clauses"][1:3] == ("1,110", "2")
    assert found["ais8: island clauses"].verdict == "differs"
    assert "stand-in for ais10: share in the island" in found
