"""Can we afford it? Budget impact, the cost of illness, and several programmes within one budget."""
