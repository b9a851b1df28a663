import pytest

from sls.engine import state


@pytest.fixture(params=[state.LONGEST_SHORTLIST, 8, 0], ids=["shortlist", "changing", "ranks"])
def either_bookkeeping(request, monkeypatch):
    """Small formulas keep a shortlist of good flips. This gives them a large one's ranks, too."""
    monkeypatch.setattr(state, "LONGEST_SHORTLIST", request.param)
