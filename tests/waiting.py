"""Waiting that fails in the end, rather than hang."""

import time

DEADLINE = 300  # seconds: enough to compile on a busy machine


def wait_until(condition, seconds=DEADLINE):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "The wait reached its deadline."
        time.sleep(0.01)
