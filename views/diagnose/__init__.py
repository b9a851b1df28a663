"""The Diagnose tab: a verdict, the views behind it, and tested remedies."""
