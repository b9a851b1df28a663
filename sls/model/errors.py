"""The exception whose message is shown to users."""


class InputError(ValueError):
    """Input that cannot be used. The message says where, what, and what to do about it."""
