"""What differs between a graph y(x) and a path (x(t), y(t)), as two types with one interface."""
