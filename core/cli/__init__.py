"""The command line: its flags, its commands, and their output on a terminal."""
