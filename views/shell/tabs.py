"""The page's tabs, in order. Each is built when it is first opened, and then kept."""

from collections.abc import Callable

from views.parts.view import View
from views.shell.settings import ServerSettings
from views.tabs.compare.tab import Compare
from views.tabs.diagnose.tab import Diagnose
from views.tabs.explore.tab import Explore
from views.tabs.lessons.tab import Lessons
from views.tabs.map.tab import Map

TABS: dict[str, Callable[[View, ServerSettings], View]] = {
    "explore": lambda parent, _: Explore(parent),
    "map": lambda parent, _: Map(parent),
    "diagnose": lambda parent, _: Diagnose(parent),
    "compare": lambda parent, _: Compare(parent),
    "lessons": lambda parent, settings: Lessons(parent, [*settings.all_lessons.values()]),
}
