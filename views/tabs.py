"""The page's tabs, in order. Each is built when it is first opened."""

from collections.abc import Callable

from views.compare.tab import Compare
from views.diagnose.tab import Diagnose
from views.explore.tab import Explore
from views.lessons.tab import Lessons
from views.site import Site
from views.store import Store
from views.view import View

TABS: dict[str, Callable[[Store, Site], View]] = {
    "explore": lambda store, _: Explore(store),
    "diagnose": lambda store, _: Diagnose(store),
    "compare": lambda store, _: Compare(store),
    "lessons": Lessons,
}
