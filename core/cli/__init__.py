"""The command line: its arguments, its commands, and the route from a file to a document."""
