"""The search space as plain data: every cell of a small formula, or many runs on any formula."""
