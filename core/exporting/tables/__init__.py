"""The curve as rows of numbers: CSV and workbooks."""
