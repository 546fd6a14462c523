"""The geometry of drawing: ranges, ticks, and curves traced as lines of pixels."""
