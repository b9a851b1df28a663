"""Why a run stagnates: a verdict from its trace, the views behind it, and tested remedies."""

from sls.diagnosis.diagnosis import Diagnosis, diagnose
from sls.diagnosis.job import Job
from sls.diagnosis.phases import phases

__all__ = ["Diagnosis", "Job", "diagnose", "phases"]
