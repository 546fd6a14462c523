"""From the chosen columns to named curves, with an account of every row that was left."""
