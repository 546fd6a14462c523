"""The ways to read a table, each scored once by the same signs."""
