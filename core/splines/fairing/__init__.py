"""Moving a path's nodes a little: to reach a least radius, or to even out its curvature."""
