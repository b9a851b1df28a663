import pytest

from sls.engine import state


@pytest.fixture(params=["shortlist", "ranks"])
def either_bookkeeping(request, monkeypatch):
    """Small formulas get a shortlist of good flips. This gives them a large one's ranks, too."""
    if request.param == "ranks":
        monkeypatch.setattr(state, "SHORTLIST_VARIABLES", 0)
