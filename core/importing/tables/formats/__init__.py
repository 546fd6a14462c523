"""Formats other than delimited text. Each gives rows of cells, so one reader serves them all."""
