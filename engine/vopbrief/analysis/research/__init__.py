"""Is more research worth it? The value of perfect information, and of a real study."""
