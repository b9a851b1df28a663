import re

import pytest

import sample_instances
from sls import Run
from sls.model.wording import numbers_apart


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ((3, 2.5), ["3", "2.5"]),
        ((104.31, 104.18), ["104.3", "104.2"]),
        ((1204, 1204.004), ["1,204", "1,204.004"]),
        ((-1.0001, -1.0002, -1.0002), ["−1.0001", "−1.0002", "−1.0002"]),
    ],
)
def test_different_numbers_read_differently(values, texts):
    assert numbers_apart(*values) == texts


def test_no_flip_changes_the_overlap_to_what_it_was():
    run = Run(sample_instances.load("pigeonhole"), "saps", seed=1)
    run.advance(700)
    text = " ".join(run.at(step).explanation for step in range(700))
    changes = re.findall(r"(lowers|raises) the [a-z ]+ from ([\d,.]+\d|\d) to ([\d,.]+\d|\d)", text)
    assert len(changes) > 100
    for verb, *texts in changes:
        old, new = (float(text.replace(",", "")) for text in texts)
        assert new < old if verb == "lowers" else new > old


def test_a_factor_near_1_is_not_called_1():
    run = Run(sample_instances.load("pigeonhole"), "saps", alpha=1.001)
    run.advance(1000, until="weight_bump")
    assert "multiplied by 1.001" in run.at(run.steps).explanation
