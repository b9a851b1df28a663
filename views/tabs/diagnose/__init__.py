"""The Diagnose tab: a cause, its cure, the changes tried, and the evidence."""
