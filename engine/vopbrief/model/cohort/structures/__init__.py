"""The ways in which a cohort can move. Each is a file, behind the one interface in `dynamics`."""
