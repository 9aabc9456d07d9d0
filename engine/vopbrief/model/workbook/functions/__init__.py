"""Excel's functions, one file a family. Each adds its own to the table in `table.py`."""
