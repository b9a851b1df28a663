"""The charts of many runs, for the page and the report. Each has its template beside it."""

from sls.experiments.pictures.boxes import Box, Boxes
from sls.experiments.pictures.curves import Curves
from sls.experiments.pictures.distributions import Distributions
from sls.experiments.pictures.histograms import Histograms
from sls.experiments.pictures.medians import Medians
from sls.experiments.pictures.picture import Picture

__all__ = ["Box", "Boxes", "Curves", "Distributions", "Histograms", "Medians", "Picture"]
