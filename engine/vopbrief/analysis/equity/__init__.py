"""Who gains and who loses? Distributional cost-effectiveness and measures of inequality."""
