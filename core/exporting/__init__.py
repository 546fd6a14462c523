"""The exports: tables, pictures, drawings and code, from one table of formats."""
