"""Pictures of a search space: two of every cell, and four of many runs."""
