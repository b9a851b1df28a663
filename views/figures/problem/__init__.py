"""The problem in its own terms: a board, or a coloured graph."""
