"""Files in and out: DIMACS, saved runs, and other solvers' traces."""
