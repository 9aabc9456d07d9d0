"""What makes a case unusable or doubtful, found before it runs and reported with its place."""
