"""The reproduction as one HTML file that needs nothing else, and as lines for a terminal."""

from collections import Counter
from collections.abc import Iterable

from sls.charts import render, stylesheet
from sls.experiments.findings import RULES, UNDECIDED_RULE, Finding, Section
from sls.experiments.lab import Paper

Results = list[tuple[Paper, list[Section]]]


def tally(sections: Iterable[Section]) -> Counter[str]:
    return Counter(finding.verdict for section in sections for finding in section.findings)


def finding_line(finding: Finding) -> str:
    ours = f"{finding.ours} ({finding.interval})"
    return f"{finding.verdict:<9}  {finding.what}: paper {finding.paper}, ours {ours}"


def report(results: Results, command: str) -> str:
    return render(
        "sls/experiments/report.jinja",
        results=results,
        command=command,
        tally=tally,
        rules=RULES,
        undecided=UNDECIDED_RULE,
        stylesheet=stylesheet(),
    )
