"""Ways in for other tools' evidence, and ways out for results that anyone can check."""
