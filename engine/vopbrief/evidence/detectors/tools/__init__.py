"""The layouts that other tools write, a file for each tool. Each is listed in `detectors/roles.py`."""
