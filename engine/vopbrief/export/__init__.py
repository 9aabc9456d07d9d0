"""Findings as data for other programs: results.json and its keys, spreadsheets, and our own file of draws."""
