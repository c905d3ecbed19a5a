"""Fisheries arithmetic that knows nothing of the desk, Qt or SQLite. See also `size_model`."""

from assessment_core import rule

__all__ = ["rule"]
