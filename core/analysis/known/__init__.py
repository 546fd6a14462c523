"""A spline against a known function: formulas, sampling, errors and convergence."""
