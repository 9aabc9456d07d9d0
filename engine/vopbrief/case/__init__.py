"""The case file: its schema, its formulas, and reading and checking it."""
