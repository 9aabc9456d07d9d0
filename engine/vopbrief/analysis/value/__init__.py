"""Is it good value? Net benefit and its uncertainty, what happens to people, and whether enough draws were run."""
