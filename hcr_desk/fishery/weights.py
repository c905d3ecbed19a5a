"""Units and product forms. The rule works in kg of peeled tails."""

from enum import StrEnum


class Unit(StrEnum):
    KG = "kg"
    LB = "lb"
    TONNE = "t"


class Form(StrEnum):
    PROCESSED = "processed"
    UNPEELED = "unpeeled"
    LIVE = "live"


KG_PER_UNIT = {Unit.KG: 1.0, Unit.LB: 0.45359237, Unit.TONNE: 1000.0}
# CRFM Fishery Report 2019/1, Annex 1.
PROCESSED_SHARE = {Form.PROCESSED: 1.0, Form.UNPEELED: 0.78, Form.LIVE: 0.43}


def processed_kg(amount: float, unit: Unit, form: Form) -> float:
    return amount * KG_PER_UNIT[unit] * PROCESSED_SHARE[form]
