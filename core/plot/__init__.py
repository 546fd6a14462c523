"""What is drawn and what the pointer does to it, in pixels but without Qt."""
