"""The curve as a standalone function in C or Python."""
