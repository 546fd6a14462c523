"""TEMPORARY."""

from ...document.fitting import Fitted as Fitted
from ...document.fitting import fit_curve as fit_curve
from ...document.fitting import outliers_in_words as outliers_in_words
from ...document.fitting import simplify_curve as simplify_curve
from ...document.fitting import smoothing_range as smoothing_range
