"""Reading a trace backwards, for facts that are usually a few steps old."""

from collections.abc import Iterator

from sls.runs.trace import STEPS_PER_REPLAY, Operations, Trace


def blocks_backwards(trace: Trace, first: int, last: int) -> Iterator[Operations]:
    """The operations of these steps, in blocks of growing size, the latest block first."""
    span = 256
    while last >= first:
        yield trace.operations(max(first, last - span + 1), last)
        last, span = last - span, min(4 * span, STEPS_PER_REPLAY)
