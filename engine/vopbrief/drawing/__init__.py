"""The slow, native part of making documents: Vega and WeasyPrint. It sees only plain data, so it can run elsewhere."""
