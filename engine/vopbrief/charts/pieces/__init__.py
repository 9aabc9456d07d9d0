"""What the charts share: the theme, axes, marks, bars and series."""
