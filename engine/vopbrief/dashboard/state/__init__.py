"""What is remembered: for a tab, in the link, and between visitors."""
