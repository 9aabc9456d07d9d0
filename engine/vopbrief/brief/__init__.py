"""Briefs: Jinja templates filled with the same sentences and charts as the dashboard."""
