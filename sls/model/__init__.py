"""Shared types: formulas, events, parameters, errors and limits."""
