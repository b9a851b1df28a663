"""The Explore tab: one run, one step at a time."""
