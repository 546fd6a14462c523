"""What is drawn, described once. The canvas and the figure writer only render it."""
