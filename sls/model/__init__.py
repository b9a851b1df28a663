"""What everything else speaks of: formulas, events, parameters, errors and limits."""
