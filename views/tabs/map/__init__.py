"""The Map tab: the whole search space, and where runs go in it."""

SHEET = "tabs/map/tab.css"
