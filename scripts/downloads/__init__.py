"""Builds the downloads, and tests on Windows. scripts/package and scripts/test-windows run it."""
