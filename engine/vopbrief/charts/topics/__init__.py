"""The figures, a file for each topic. Each is listed in `charts/catalogue.py`."""
