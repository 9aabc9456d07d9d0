"""The forms through which a visitor brings their own evidence."""
