"""Where the table lies among a file's lines, its header, and the values in its columns."""
