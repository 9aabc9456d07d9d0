"""From a case to outcomes: sampling, the cohort kernel and the type that every analysis reads."""
