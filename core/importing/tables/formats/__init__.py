"""Formats other than delimited text. Each is turned into that, so one reader serves them all."""
