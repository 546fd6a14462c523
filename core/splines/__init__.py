"""The mathematics of splines. It takes arrays and gives curves, and knows no document."""
