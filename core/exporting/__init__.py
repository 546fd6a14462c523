"""The exports: tables, figures, drawings and code, from one table of formats."""
