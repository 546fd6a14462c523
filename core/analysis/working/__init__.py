"""The worked solution of a spline, as a textbook would set it out."""
