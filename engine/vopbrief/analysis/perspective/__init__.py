"""Whose costs count? The Value of Perspective, and named positions side by side."""
