"""A workbook's cells: reading them, and calculating their formulas for many draws at once."""
