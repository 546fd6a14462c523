"""Reading a chart out of an image: finding its axes, and following one of its lines."""
