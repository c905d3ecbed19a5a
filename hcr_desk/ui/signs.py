"""How the window names a status and a language."""

from hcr_desk.fishery.settings import Language

# A shape and a word go with every colour.
SIGNS = {"normal": "●", "reduced": "▼", "closed": "■", "good": "●", "caution": "▼", "danger": "■"}
LANGUAGES = {Language.ENGLISH: "English", Language.DUTCH: "Nederlands"}
