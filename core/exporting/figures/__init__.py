"""The curves as SVG: a figure for a report, or bare. PNG and PDF are drawn from it."""
