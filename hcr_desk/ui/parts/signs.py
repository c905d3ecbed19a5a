"""How the window marks a status."""

# A shape and a word go with every colour.
SIGNS = {"normal": "●", "reduced": "▼", "closed": "■", "good": "●", "caution": "▼", "danger": "■"}
