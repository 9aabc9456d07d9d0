"""Findings in plain language. Everything here is plain text; escaping is the job of whatever displays it."""
