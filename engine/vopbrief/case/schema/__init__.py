"""The keys of a case file and their types, with the distributions and bundled populations that they can name."""
