"""Where the draws lie in a grid, and what they are headed."""
