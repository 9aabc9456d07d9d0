"""A workbook that is run: finding its results, switch and prices, and making a case of it."""
