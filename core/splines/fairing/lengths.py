"""TEMPORARY."""

from ...document.fairing import length_text as length_text
from ...document.fairing import length_unit as length_unit
