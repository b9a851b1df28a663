"""Why a run stagnates: a symptom read from its trace, and a cause found by experiment."""

from sls.diagnosis.cause import Cause
from sls.diagnosis.diagnosis import Diagnosis, diagnose
from sls.diagnosis.phases import longest_stagnation, phases
from sls.model.job import Job

__all__ = ["Cause", "Diagnosis", "Job", "diagnose", "longest_stagnation", "phases"]
