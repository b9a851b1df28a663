"""Explorers in someone else's Panel app, and runs in files."""

import re

import pytest
from playwright.sync_api import expect

import sample_instances
import sls
import views
from tests.browser.harness import Server
from tests.browser.plots import Plot
from views.exports import offline_page


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    options = "--port {port} --address 127.0.0.1 --allow-websocket-origin 127.0.0.1:{port}"
    command = ["-m", "panel", "serve", "examples/two_explorers.py", *options.split()]
    with Server(tmp_path_factory.mktemp("example"), command, "/two_explorers") as running:
        yield running


def test_one_slider_moves_two_explorers_and_keys_go_to_the_one_in_use(visit, example):
    visitor = visit(url=example.url, height=1500)
    page, cards = visitor.page, visitor.card("This step")

    def sees(weight, anc):
        expect(cards.nth(0)).to_contain_text(f"Step {weight}, by WEIGHT")
        expect(cards.nth(1)).to_contain_text(f"Step {anc}, by ANC")

    sees(100, 100)
    page.get_by_role("slider").first.press("ArrowRight")
    sees(101, 101)
    cards.nth(1).get_by_role("heading").click()
    page.keyboard.press("ArrowRight")
    sees(101, 102)
    cards.nth(0).get_by_role("heading").click()
    page.keyboard.press("ArrowLeft")
    sees(100, 102)
    page.get_by_role("heading", name="WEIGHT and ANC").click()
    page.keyboard.press("ArrowLeft")
    page.get_by_role("button", name="Step", exact=True).first.click()
    sees(101, 102)
    assert page.url == example.url and not example.faults()


def test_an_export_plays_scrubs_and_changes_theme_offline(visit, tmp_path):
    run = sls.Run(sample_instances.load("pigeonhole"), "weight")
    run.advance(900)
    (tmp_path / "run.html").write_text(offline_page.page(run, 500, most=60), "utf-8")
    visitor = visit(url=(tmp_path / "run.html").as_uri(), offline=True)
    page, chart = visitor.page, Plot(visitor, "False clauses by step")
    expect(page.get_by_role("textbox", name="Current step")).to_have_value("500")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".explanation")).to_have_text(run.at(501).explanation)
    chart.click(480, 1)
    visitor.sees_step(480)
    page.keyboard.press("End")
    visitor.sees_step(530)
    page.keyboard.press("Space")
    expect(visitor.card("This step")).to_contain_text(re.compile("Step 4(7[3-9]|[89].)"))
    visitor.press("Light or dark theme")
    chart.until(lambda: chart.ask("plot.background_fill_color") == "#1b222d")


@pytest.mark.parametrize("view", ["karnaugh", "trajectory"])
def test_a_still_is_drawn_with_no_kernel_and_no_network(visit, tmp_path, view):
    run = sls.Run(sample_instances.load("queens"), "weight")
    run.advance(50)
    (tmp_path / "cell.html").write_text(views.show(run, 9, view)._repr_html_(), "utf-8")
    visitor = visit(url=(tmp_path / "cell.html").as_uri(), ready="iframe", offline=True)
    plot = visitor.page.frame_locator("iframe").get_by_role("img").first
    expect(plot).to_be_in_viewport(ratio=0.98)  # two pixels of its edge are clipped on purpose
    assert plot.bounding_box()["height"] > 150
