"""The edits. Each takes a document and gives a new one."""
