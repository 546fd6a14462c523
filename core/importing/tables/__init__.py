"""Tables of points, as people really save them, read into documents."""
