"""The figures of a diagnosis: what was tried, and the evidence in the trace."""
