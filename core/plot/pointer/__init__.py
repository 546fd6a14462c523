"""What the pointer does to a curve, in terms of pixels and without Qt."""
