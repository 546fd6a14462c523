"""Working copies of curves that follow a drag, redoing only what a move has changed."""
