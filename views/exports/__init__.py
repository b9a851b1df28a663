"""Runs and reports as files that open offline. They are plain Bokeh."""
