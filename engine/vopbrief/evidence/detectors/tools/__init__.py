"""The layouts that other tools write. `detectors/roles.py` says in which order they are tried."""
