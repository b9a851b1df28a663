"""Some steps of a run, worked out in advance for `assets/offline.js` to play with no server."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import Any

from bokeh.model import Model
from bokeh.models import CustomJS, Pane

from sls import Run
from sls.model.job import Job
from sls.runs.height import Height
from views.assets import script
from views.figures.appearance import Appearance, FigureStyles
from views.figures.figure import Figure, Focus
from views.figures.frames import Frame, apply, as_json, by_id
from views.figures.karnaugh import RESHAPING, Karnaugh
from views.figures.neighbours import Neighbours
from views.figures.overlays import SampledCurve
from views.figures.step_axis import STEP_AXIS, step_range
from views.figures.trajectory import Trajectory

Steps = tuple[int, int]  # the first and the last

KEY = "offline"  # of the player


def tag(control: str) -> list[str]:
    """The tags by which the player finds one of its controls, such as "play"."""
    return [f"{KEY} {control}"]


class Playback:
    """Give each figure to `add`, put them in a layout, and then call `script`.

    `zooms` are further ranges of steps for the trajectory, by name. The player opens at the first.
    """

    def __init__(
        self, run: Run, step: int, held: Steps, zooms: dict[str, Steps] | None = None
    ) -> None:
        self.run, self.step, self.held = run, step, held
        near = (zooms or {}) | {"near": held}
        self.zooms = near | {"whole": (0, run.steps)}
        firsts, lasts = zip(*near.values(), strict=True)
        self._focus = Focus(run, min(firsts), max(lasts), step)
        self._steps = step_range()
        self.trajectory = Trajectory(self._steps)
        self._figures: list[Figure[Any]] = [self.trajectory]
        self.overlays: dict[str, str | SampledCurve] = {}  # by their labels
        if run.trace.has_weights:
            self.overlays[Height.WEIGHTED.label.capitalize()] = "overlap"

    def add(self, figure: Figure[Any], data: object = None) -> str:
        """Draw it, from `data` if that is at hand, and play its frames. Returns its caption."""
        self._figures.append(figure)
        if figure.plot and STEP_AXIS in figure.plot.tags:
            figure.plot.x_range = self._steps
        data = figure.compute(self._focus) if data is None else data
        return "" if data is None else figure.draw(data)

    def script(self, root: Pane, job: Job) -> CustomJS:
        """To run when the document is ready."""
        trajectories = self._trajectories()
        packed = self._frames(job) | {"appearances": _appearances(root)}
        for figure in self._figures:
            apply(figure.frame(self.run.at(self.step)))
        given = {"root": root, "key": KEY, "step": self.step, "steps": self._steps}
        given |= {"zooms": [*self.zooms.items()], "trajectories": trajectories}
        given["packed"] = as_json(packed).encode(errors="replace")  # Bokeh compresses bytes
        return CustomJS(args=given, code=script("dom", "player", "keys", "pointing", "offline"))

    def _frames(self, job: Job) -> dict[str, Any]:
        """By model, then by step: like values lie together, and so compress well."""
        first, last = self.held
        histories: dict[str, dict[int, str]] = {}
        before: dict[int, str] = {}
        for done, step in enumerate(_outwards(self.step, first, last)):
            snapshot = self.run.at(step)
            for figure in self._figures:
                for model, values in by_id(figure.frame(snapshot)).items():
                    histories.setdefault(model, {})[step] = as_json(values)
            if set(snapshot.taken.kinds) & set(RESHAPING) and (frame := self._frame_before(step)):
                before[step] = as_json(by_id(frame))
            job.check()
            job.report(done / (last - first + 1), f"step {done:,} of {last - first:,}")
        frames = {
            model: _distinct([history[step] for step in range(first, last + 1)])
            for model, history in histories.items()
        }
        return {"frames": frames, "before": before}

    def _frame_before(self, step: int) -> Frame:
        """The landscape as the step found it."""
        frame: Frame = {}
        for figure in self._figures:
            if isinstance(figure, Karnaugh | Neighbours):
                figure.before_at = step
                frame |= figure.frame(self.run.at(step))
                figure.before_at = None
        return frame

    def _trajectories(self) -> dict[str, Any]:
        """The trajectory at each zoom and with each overlay, as the properties that differ."""
        choices = [*product(dict.fromkeys(self.zooms.values()), ["", *self.overlays])]
        for choice in choices:  # to learn which properties any of them sets
            self._show_trajectory(*choice)
        names = [
            (model, name)
            for model in self.trajectory.plot.references()
            for name in model.properties_with_values(include_defaults=False)
            if name not in model.dataspecs()
        ]
        drawings = {}
        for (first, last), overlay in choices:
            self._show_trajectory((first, last), overlay)
            drawings[f"{first} {last} {overlay}"] = [getattr(*name) for name in names]
        return {"names": [*drawings], "properties": [*_differences(names, drawings.values())]}

    def _show_trajectory(self, steps: Steps, overlay: str) -> None:
        self.trajectory.overlay = self.overlays.get(overlay)
        self.trajectory.show(self.run.trace, *steps)
        self.trajectory.select(self.held if steps == self.zooms["whole"] != self.held else None)


def _outwards(step: int, first: int, last: int) -> list[int]:
    """A figure's layout starts from that of a nearby step. So at `step`, it is as in the page."""
    shorter, longer = sorted([range(step - 1, first - 1, -1), range(step + 1, last + 1)], key=len)
    return [step, *shorter, *longer]


def _differences(
    names: list[tuple[Model, str]], drawings: Iterable[list[Any]]
) -> Iterator[tuple[Model, str, list[Any], list[int]]]:
    for (model, name), values in zip(names, zip(*drawings, strict=True), strict=True):
        if any(value is not values[0] for value in values):
            by_text = {as_json(value): value for value in values}
            texts, places = _distinct([*map(as_json, values)])
            if len(texts) > 1:
                yield model, name, [by_text[text] for text in texts], places


def _distinct(texts: Sequence[str]) -> tuple[list[str], list[int]]:
    """Each text once, and for each of `texts` its place among those."""
    places: dict[str, int] = {}
    indices = [places.setdefault(text, len(places)) for text in texts]
    return [*places], indices


def _appearances(root: Pane) -> dict[str, Any]:
    """For each theme, without projector mode and with it: the values that the player must set."""
    styles, found = FigureStyles(root), {}
    for theme, is_projected in product(("light", "dark"), (False, True)):
        appearance = Appearance(theme, is_projected)
        values = [(model.id, name, value) for model, name, value in styles.under(appearance)]
        values.append((root.id, "styles", root.styles | appearance.css_variables))
        found[theme + " projected" * is_projected] = values
    return found
