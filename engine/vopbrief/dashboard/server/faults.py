"""Faults of our own: the visitor gets an apology, and the log gets the place."""

import logging
import traceback

_log = logging.getLogger("vopbrief")


def logged(error: Exception) -> str:
    """Log the kind and the place, but not the message, which may quote a visitor's data. Returns the apology."""
    _log.error("%s in\n%s", type(error).__name__, "".join(traceback.format_tb(error.__traceback__)))
    return "Something went wrong on our side, and this part cannot be shown. Your settings are unchanged."
