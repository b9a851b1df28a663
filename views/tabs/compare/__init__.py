"""The Compare tab: a race of two runs, and batches of many."""

SHEET = "tabs/compare/tab.css"
