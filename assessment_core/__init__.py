"""Fisheries arithmetic that knows nothing of the desk, Qt or SQLite."""

from assessment_core import rule

__all__ = ["rule"]
