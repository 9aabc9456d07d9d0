"""The web server: who may connect, how files are handed over, and what a fault leaves in the log."""
