"""Reading a chart out of a picture: finding its axes, and following one of its lines."""
