"""Numerical methods that know nothing of splines. Each stands once, here."""
