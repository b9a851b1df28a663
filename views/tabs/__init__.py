"""The tabs, as Panel components."""
