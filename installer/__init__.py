"""Starts HCR Desk from a checkout, and packs it for computers with no Python."""
