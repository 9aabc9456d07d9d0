"""The ways in: tables of draws, headline numbers, and edits to a case."""
