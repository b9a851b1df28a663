"""Whether a run obeys an algorithm's rule, and if not, which step breaks it."""

from sls.checking.rules import RULES, Rule, rule_of
from sls.checking.verdict import Verdict, check

__all__ = ["RULES", "Rule", "Verdict", "check", "rule_of"]
