"""Dialogs that draw what an edit would make, before it is made."""
