"""Cells, and the numbers, dates and names in them."""
