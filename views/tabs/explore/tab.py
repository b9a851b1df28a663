"""The views of a step, under the controls that move it."""

from views.parts.boxes import column, toggle_class
from views.parts.panel_bases import Box
from views.parts.player import Player
from views.parts.step_range import StepRange
from views.parts.transport import Transport
from views.parts.view import View
from views.tabs.explore.circles import CirclesCard
from views.tabs.explore.forks import Forks
from views.tabs.explore.jumps import Jumps
from views.tabs.explore.karnaugh import KarnaughCard
from views.tabs.explore.problem import ProblemCard, ProblemPlace
from views.tabs.explore.this_step import ThisStep
from views.tabs.explore.trajectory import TrajectoryCard


class Explore(View):
    watches = ("run",)
    layout: Box

    def __init__(self, parent: View) -> None:
        super().__init__(parent)
        player, steps = self.player, self.steps = Player(self), StepRange(self)
        self.transport = Transport(self, player, before_end=(Jumps(self),))
        self.trajectory = TrajectoryCard(self, player, steps, tools=(Forks(self),))
        self.circles, self.karnaugh = CirclesCard(self, player), KarnaughCard(self, player)
        self.this_step = ThisStep(self, player, steps)
        self.layout = self.arrange()

    def update(self) -> None:
        has_soft = self.store.has_run and self.store.run.formula.objective.has_soft
        toggle_class(self.layout, "with-costs", has_soft)

    def arrange(self) -> Box:
        grid = column(css="explore grid fills", sheet="tabs/explore/tab.css")
        problem = ProblemPlace(self, grid, lambda place: ProblemCard(place, self.player))
        cards = self.trajectory, problem, self.circles, self.karnaugh, self.this_step
        grid.objects = [self.transport, *cards]
        return grid
