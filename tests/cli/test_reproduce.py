import re

import pytest

from sls.experiments.papers import PAPERS


@pytest.mark.slow
def test_a_quick_pass_reports_on_every_experiment_in_one_file(flipscope, tmp_path):
    out = tmp_path / "report.html"
    code, text, _ = flipscope("reproduce", "--effort", 0.002, "-o", out)
    html = out.read_text(encoding="utf-8").partition("</main>")[0]
    assert code == 0
    assert all(f'<h2 id="{key}">' in html for key in PAPERS) and len(PAPERS) == 5
    assert html.count("<h3>") == 1 + sum(len(paper.experiments) + 1 for paper in PAPERS.values())
    for verdict in ("same size", "same direction", "differs"):
        cell = f'<td class="{verdict.replace(" ", "-")}">'
        assert html.count(cell) == text.count(f"\n  {verdict} ") > 0
        assert f" {html.count(cell)} {verdict}" in text.partition("In all:")[2]
    assert html.count("Tried: ") == text.count("Tried: ") == text.count("\n  differs ")
    assert html.count("data-root-id") >= 10
    assert not re.search(r"https?:|src=|\bnan\b|\binf\b", html)


def test_the_help_names_every_paper(flipscope):
    text = re.sub(r"-\s+", "-", flipscope("reproduce", "--help")[1])
    assert all(key in text for key in PAPERS)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["nope"], "Choose from: selman-kautz"),
        (["--instances", "no/such/folder"], "no such folder"),
        (["-o", "no/such/report.html"], "cannot be written"),
        (["--effort", "nan"], "effort"),
    ],
)
def test_bad_input_is_refused_before_any_work(flipscope, options, message):
    code, text, errors = flipscope("reproduce", *options)
    assert (code, text) == (1, "")
    assert message in errors
