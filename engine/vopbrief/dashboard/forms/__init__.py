"""Forms that a single page opens. Those that bring evidence are in `dashboard/evidence`."""
