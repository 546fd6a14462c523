"""From values to pixels: ranges, ticks, snapping, and how each kind of curve is traced."""
