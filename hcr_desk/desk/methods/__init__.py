"""Runs the other assessment methods from their forms."""
