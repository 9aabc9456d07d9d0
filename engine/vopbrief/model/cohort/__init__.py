"""A case file's model: compiled to a plan, and run for all draws at once by the kernel."""
