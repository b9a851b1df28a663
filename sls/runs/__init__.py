"""A search and its record: the trace, the state at any step, and why each step was taken."""
