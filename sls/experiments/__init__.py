"""Many runs: batches, their statistics, and the papers' experiments."""
