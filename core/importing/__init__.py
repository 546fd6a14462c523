"""From a file to a document: tables, CAD drawings and charts. Start at `loading.py`."""
