"""The pages of which `flipscope export` makes its pictures: some views, and nothing else."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from bokeh.models import Pane

from sls import InputError, Run
from sls.experiments.batch_statistics import BatchSummary
from sls.experiments.evidence import Evidence
from sls.experiments.recorded_batch import RecordedBatch
from sls.experiments.transition import Transition
from sls.model.checks import look_up
from sls.model.wording import listed
from views.exports.browser import PicturePage, Size
from views.exports.card import card
from views.exports.document import as_html, column, page_box, prose, row, subject_of
from views.exports.view_card import FLAT, ViewCard
from views.figures.appearance import Appearance, FigureStyles
from views.figures.frames import as_json, by_id
from views.figures.registry import FIGURES, figure_for, offered
from views.figures.stacked_rows import height_for

EXPLORE = "explore"  # stands for these, as far as the run has them
IN_EXPLORE = "trajectory", "problem", "circles", "karnaugh", "this-step"
ALONE, BESIDE_OTHERS, ACROSS = Size(640, 480), Size(450, 460), Size(960, 280)  # of a card
CHART_MARGIN = 140  # pixels that a chart's card is higher than its least plot


class Look(NamedTuple):
    theme: str = "light"
    size: Size | None = None  # without one, a single card is as high as its content


def of_step(
    run: Run, names: Sequence[str], step: int, steps: tuple[int, int], look: Look
) -> PicturePage:
    """`steps` are the first and the last that are in view."""
    cards = [ViewCard.of(name, run, step, steps) for name in _checked_views(names, run)]
    is_of_a_step = any(each.frame(run.at(step)) for each in cards)
    return _of_views(run, step, cards, look, {"step": step} if is_of_a_step else {})


def of_steps(run: Run, names: Sequence[str], first: int, last: int, look: Look) -> PicturePage:
    """For a GIF. As many steps again are in view on either side."""
    around = max(2 * first - last, 0), min(2 * last - first, run.steps)
    cards = [ViewCard.of(name, run, first, around) for name in _checked_views(names, run)]
    frames = [
        {model: values for each in cards for model, values in each.frame(run.at(step)).items()}
        for step in range(first, last + 1)
    ]
    if not any(frames):
        raise InputError(f"{listed(names)} would be the same at every step. Choose PNG or SVG.")
    options = {"first": first, "last": last, "frames": [as_json(by_id(each)) for each in frames]}
    return _of_views(run, first, cards, look, options)


def of_batch(
    batch: RecordedBatch, names: Sequence[str], measure: str, target: int | None, look: Look
) -> PicturePage:
    """By default, the chart that the Compare tab puts first."""
    summary = BatchSummary.of(batch.batch, batch.sweep, batch.rows, measure, target)
    charts = _charts_of(summary, Transition.of(batch.batch, batch.rows, measure))
    goal = "the best cost that these runs found" if target is None else f"a cost of {target:,}"
    cards, heights, solved = [], [], f"A run is solved once it reaches {goal}."
    for name in names or [*charts][:1]:
        evidence = look_up(charts, name, "chart of this batch")
        figure = figure_for(evidence)()
        instances = [evidence.instance] if name == "best-cost" else [*batch.batch.instances]
        subject = [*evidence.curves] if isinstance(evidence, Transition) else instances
        remark = prose(f"On {listed(subject, 2)}", "hint side-note grows")
        caption = f"{figure.draw(evidence)} {solved * bool(batch.batch.soft)}".strip()
        cards.append(card(figure.title, figure.plot, caption=caption, remark=remark, css="fills"))
        heights.append(height_for(evidence) + CHART_MARGIN)
    size = Size(ALONE.width * len(cards), max(heights))
    return _page(cards[0] if len(cards) == 1 else _sheet(_side_by_side(cards)), size, look, {})


def _charts_of(summary: BatchSummary | None, transition: Transition) -> dict[str, Any]:
    charts: dict[str, Evidence | Transition | None] = {}
    if transition.parameter:
        charts["transition"] = transition
    if summary:
        has_revisits = any(each.revisits is not None for each in summary.rows)
        charts |= {
            "best-cost": summary.best_costs,
            "sweep": summary.medians,
            "distribution": summary.distributions,
            "box-plots": summary.spreads,
            "histograms": summary.histograms["length"],
            "try-ends": summary.histograms["unsat"],
            "revisits": summary.histograms["revisits"] if has_revisits else None,
        }
    if not charts:
        raise InputError("This batch has nothing to draw: none of its formulas has a solution.")
    return {name: evidence for name, evidence in charts.items() if evidence}


def _checked_views(names: Sequence[str], run: Run) -> list[str]:
    views, chosen = offered(run), []
    for name in (name.lower() for name in names or [EXPLORE]):
        if name not in views and name in (kind.name for kind in FIGURES):
            raise InputError(f'This run has no view "{name}". It has: {", ".join(views)}.')
        look_up({EXPLORE: None, **views}, name, "view")
        chosen += [each for each in IN_EXPLORE if each in views] if name == EXPLORE else [name]
    return list(dict.fromkeys(chosen))


def _of_views(
    run: Run, step: int, cards: Sequence[ViewCard], look: Look, options: dict[str, Any]
) -> PicturePage:
    """Flat views lie across the top, and the others stand side by side."""
    flat = [each.box for each in cards if each.name in FLAT]
    tall = [each.box for each in cards if each.name not in FLAT]
    if len(cards) == 1:
        return _page(cards[0].box, ACROSS if flat else ALONE, look, options)
    subject = subject_of(run, step)
    heading = row(prose(subject, "line grows"), css="heading", styles={"margin": "-4px 0"})
    width = max(BESIDE_OTHERS.width * len(tall), ACROSS.width * bool(flat))
    height = ACROSS.height * len(flat) + BESIDE_OTHERS.height * bool(tall)
    box = _sheet(heading, *flat, *[_side_by_side(tall)] * bool(tall))
    return _page(box, Size(width, height), look, options)


def _side_by_side(cards: Sequence[Pane]) -> Pane:
    share = f"{BESIDE_OTHERS.height / ACROSS.height:.2f}"  # of the height, against a flat card's
    return row(*cards, css="fills", styles={"flex-grow": share, "gap": "8px"})


def _sheet(*parts: Pane) -> Pane:
    return column(*parts, css="stack fills", styles={"padding": "8px", "background": "var(--page)"})


def _page(box: Pane, usual: Size, look: Look, options: dict[str, Any]) -> PicturePage:
    keeps_size = look.size is not None or "card" not in box.css_classes
    box.css_classes = [*box.css_classes, "picture"]
    root, appearance = page_box(box), Appearance(look.theme)
    root.styles = root.styles | appearance.css_variables
    FigureStyles(root).apply(appearance)
    page = as_html(root, "Flipscope")
    return PicturePage(page, look.size or usual, options | {"keepsSize": keeps_size})
