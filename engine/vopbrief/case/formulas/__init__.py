"""Formulas: parsing them, what their names mean, and the graph of array operations that they compile to."""
