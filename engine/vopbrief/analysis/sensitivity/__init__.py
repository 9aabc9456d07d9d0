"""How far does the result move? The tornado, two inputs at once, and the case's scenarios."""
