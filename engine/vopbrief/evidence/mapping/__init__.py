"""The one path from columns and settled choices to outcomes."""
