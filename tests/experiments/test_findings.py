import math
from xml.etree import ElementTree

import numpy as np
import pytest

from sls.experiments import findings
from sls.experiments.costs import Costs
from sls.experiments.estimates import Estimate
from sls.experiments.lab import Lab
from sls.experiments.papers import kilani
from sls.experiments.pictures import Box, Boxes, Distributions, Histograms, Medians

INF = math.inf


@pytest.mark.parametrize(
    ("ours", "size", "gain", "no_gain"),
    [
        ((5, 2, 9), "agrees", "agrees", "differs"),
        ((1.9, 0.9, 9), "differs", "differs", "agrees"),
        ((8.1, 4, 20), "differs", "agrees", "differs"),
        ((INF, 9, INF), "differs", "agrees", "differs"),
        ((INF, 0.5, INF), "undecided", "undecided", "undecided"),
        ((3, 0.5, INF), "undecided", "undecided", "undecided"),
        ((math.nan, 0, 0.5), "differs", "differs", "agrees"),
    ],
)
def test_the_rules_against_a_paper_that_says_4(ours, size, gain, no_gain):
    assert findings.size("", 4, Estimate(*ours)).verdict == size
    assert findings.gain("", Estimate(*ours)).verdict == gain
    assert findings.no_gain("", Estimate(*ours)).verdict == no_gain


@pytest.mark.parametrize(
    ("spent", "solved"),
    [([0], [True]), ([9, 9], [False, False]), ([0, 5, 70], [True, True, False])],
)
def test_pictures_of_awkward_samples_are_sound_and_escape_their_labels(spent, solved):
    costs, label = Costs(np.array(spent, float), np.array(solved)), "<b>&"
    boxes, histograms = Boxes([Box(label, costs, 0)], "s"), Histograms.of_costs({label: costs}, "s")
    medians = Medians(["1"], {label: {"1": costs.median}}, {label: "1"}, "p", "s")
    for picture in (boxes, histograms, medians, Distributions({label: costs}, "s")):
        markup = picture.draw(400, 300)
        assert label in ElementTree.fromstring(markup).itertext()
        assert "nan" not in markup and "inf" not in markup
    assert boxes.draw(400, 300).count("<circle") == sum(solved)
    assert [part.sum() for part in histograms.series[label]] == [sum(solved), solved.count(False)]


def test_public_files_are_found_by_name_in_any_folder(tmp_path):
    (tmp_path / "deep").mkdir()
    (tmp_path / "deep/ais8.cnf").write_text("p cnf 2 2\n1 0\n1 2 0\n")
    lab = Lab(tmp_path)
    assert lab.public("ais10") is None
    found = {finding.what: finding for finding in kilani.islands(lab).findings}
    assert found["ais8: island clauses"][1:3] == ("1,110", "2")
    assert found["ais8: island clauses"].verdict == "differs"
    assert "stand-in for ais10: share in the island" in found
