__all__ = ["DataError"]


class DataError(ValueError):
    """The data or the settings cannot support a fit. The message says why."""
