"""The one kind of error that an officer is meant to read."""


class Refusal(Exception):
    """An operation was not done, for the reason given. Nothing was changed."""
