"""Altair charts. The dashboard, the briefs and the result folders all show these same figures."""
