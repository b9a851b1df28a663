"""The wheel zooms in the browser, and the buttons on the server. The two must end in agreement."""

import psutil
import pytest

from tests.browser.test_explore import ENDLESS, trajectory

WHOLE = [-0.5, 10000.5]
LONG_PAUSE = 700  # ms, after which the browser has reported any turn of the wheel


def do(visitor, chart, action):
    if action in ("in", "out", "pan"):
        chart.element.hover()
        if action == "pan":
            visitor.page.keyboard.down("Shift")
        for _ in range(3):
            visitor.page.mouse.wheel(0, -400 if action == "in" else 900)
        visitor.page.keyboard.up("Shift")
    elif action == "pause":
        visitor.page.wait_for_timeout(LONG_PAUSE)
    else:
        visitor.press(action)


def steps_at_rest(visitor, chart):
    """Those of the axis, which must be those that are drawn."""
    for _ in range(2):  # the server's answer may itself be reported
        visitor.settle()
        do(visitor, chart, "pause")
    drawn = chart.column("best", "step")
    assert chart.steps == pytest.approx([drawn[0], drawn[-1]], abs=1)
    return chart.steps


@pytest.mark.parametrize(
    "actions",
    [
        ["in", "Whole run"],
        ["in", "pause", "in", "Whole run", "pause"],
        ["in", "pause", "pan", "Whole run", "pause"],
        ["Zoom in", "Whole run", "in", "pause"],
        ["Zoom in", "in", "out", "pause"],
    ],
    ids=", ".join,
)
def test_zooms_that_cross_while_the_server_is_busy(visit, server, actions):
    visitor = visit(ENDLESS)
    chart, process = trajectory(visitor), psutil.Process(server.process.pid)
    visitor.settle()
    process.suspend()
    try:
        for action in actions:
            do(visitor, chart, action)
    finally:
        process.resume()
    steps = steps_at_rest(visitor, chart)
    assert "Whole run" not in actions[-2:] or steps == WHOLE
    do(visitor, chart, "in")
    assert steps_at_rest(visitor, chart) != steps
    visitor.press("Whole run")
    chart.until(lambda: chart.steps == WHOLE)


def test_the_wheel_leaves_a_dozen_steps_in_view(visit):
    visitor = visit(ENDLESS)
    chart = trajectory(visitor)
    for _ in range(5):
        do(visitor, chart, "in")
    start, end = steps_at_rest(visitor, chart)
    assert 10 < end - start < 13
