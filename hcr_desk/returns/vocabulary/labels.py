"""What a header or a word in a cell means, by templates/vocabulary.toml."""

import re
from functools import cache, lru_cache

from hcr_desk.fishery.names import plain
from hcr_desk.fishery.weights import Form, Unit
from hcr_desk.resources import template
from hcr_desk.returns.model import Column, Label, Role
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.words import mentions, tokens, words

_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_DATE_PATTERN = re.compile(r"\b(dd?|mm?)[-/. ](dd?|mm?)[-/. ][yj]{2,4}\b|\b[yj]{4}[-/. ]mm([-/. ]dd)?\b")
_GRADE = re.compile(
    r"(\d{1,3}) ?(?:[-/–—_]|to|tot) ?(\d{1,4}|up|over|op)|(u|under|<|>) ?[-/]? ?(\d{1,3})|(\d{2,3}) ?\+"
)
# A weight in thousands, a rate or a share must not be taken for a plain weight.
_NOT_PLAIN = re.compile(r"\d|/|%|\$|\b(per|thousands?|duizend|usd|gyd|srd)\b")
# The 2 of 'Weight 2 (kg)', and the stroke of 'Gewicht / Weight (kg)'.
_HARMLESS = re.compile(r"(?<=[a-z]{3}) ?[1-9](?= ?[(\[])|/(?= ?(weight|gewicht|catch|vangst|peso|quantity|seabob))")
_THOUSANDS = re.compile(
    r"(?:[x×*] ?1[,. ]?000|\b1[,. ]?000|(?<![\d,.])['’‘]?000)(?:['’]?s\b)?(?!\d)"
    r"|\b(?:thousands?|duizend(?:en|tallen)?)\b|\bk(?=lbs?\b)"
)
_PIVOT_SUM = re.compile(r"^(sum of|som van) ")
_DATE_PARTS = {
    ("day", "dag", "dd", "d"): (Role.DEPARTURE, Role.RETURN),
    ("month", "maand", "mm", "m"): (Role.DEPARTURE_MONTH, Role.RETURN_MONTH),
    ("year", "jaar", "yyyy", "yy", "y"): (Role.DEPARTURE_YEAR, Role.RETURN_YEAR),
}


def units_in(text: str) -> set[Unit]:
    return {Unit(unit) for unit, names in template("vocabulary")["units"].items() if set(names) & set(tokens(text))}


def forms_in(text: str) -> set[Form]:
    found = set(tokens(text))
    forms = {Form(form) for form, names in template("vocabulary")["forms"].items() if set(names) & found}
    if Form.LIVE in forms and found & words("tails"):
        return forms | {Form.UNPEELED}  # "whole tails" is not live weight, but what it is must be asked
    # A shrimp with its head on has its shell on too.
    return forms - {Form.UNPEELED} if Form.LIVE in forms and "headless" not in found else forms


@lru_cache(maxsize=256)
def unit_named(text: str) -> Unit | None:
    return next(iter(units_in(text)), None) if len(tokens(text)) == 1 else None


@lru_cache(maxsize=4096)
def grade_named(text: str) -> str:
    """The grade in its usual spelling, or '' for text that is no known grade."""
    text = plain(text).strip()
    if found := _GRADE.fullmatch(text):
        if found[1]:
            ascending = not found[2].isdigit() or int(found[1]) < int(found[2])
            return f"{int(found[1])}/{found[2] if found[2].isdigit() else 'up'}" if ascending else ""
        return f"{found[5] or found[4]}/up" if found[5] or found[3] == ">" else f"U/{found[4]}"
    return text if text in words("grades") else ""


@lru_cache(maxsize=4096)
def is_a_size(text: str) -> bool:
    """A known grade, or a word or a short code that sorts shrimp: Large, XL, B, 3."""
    own = tokens(text)
    known = words("sizes") | words("grades")
    return bool(own) and all(word in known or word.isdecimal() or len(word) <= 2 for word in own)


@lru_cache(maxsize=4096)
def label_of(header: str) -> Label:
    text = _PIVOT_SUM.sub("", plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", header)))
    if packing := _packing_label(text):
        return packing
    times, text = thousands_in(text)
    order = _order_stated(text)
    text = _DATE_PATTERN.sub(" ", text).replace("+1", " ")
    outside = _BRACKETS.sub(" ", text)
    grade, rest = _split_grade(text)
    units, forms = units_in(rest), forms_in(rest)
    odd = [word for word in tokens(rest) if word in words("odd_units")]
    asides = [aside for aside in _BRACKETS.findall(rest) if set(tokens(aside)) - _qualifiers()]
    if odd or len(units) > 1 or (units and _NOT_PLAIN.search(_HARMLESS.sub("", rest))) or (asides and not units):
        odd_unit, units = " ".join(asides or odd) or header, set()
    else:
        odd_unit = ""
    role, rank = (Role.GRADE_WEIGHT, 0) if grade else _role(outside, weighed=bool(units or forms))
    return Label(
        role=None if _rules_out(rest, role) else role,
        rank=rank,
        unit=next(iter(units), None),
        times=times,
        odd_unit=odd_unit,
        form=next(iter(forms)) if len(forms) == 1 else None,
        forms_differ=len(forms) > 1,
        aside=" ".join(asides) if units else "",
        is_no_weight=_is_no_weight(rest),
        tails=bool(words("tails") & set(tokens(rest))),
        grade=grade,
        order=order,
    )


def _order_stated(text: str) -> Order | None:
    """The order in a header such as 'Return (dd/mm/yyyy)'."""
    pattern = _DATE_PATTERN.search(text)
    return {"d": Order.DAY_FIRST, "m": Order.MONTH_FIRST}[pattern[1][0]] if pattern and pattern[1] else None


def _is_no_weight(text: str) -> bool:
    text = (
        text.replace("amount", "") if units_in(text) or mentions(text, "catches", "coming_back") else text
    )  # no money
    return bool(re.search(r"/ ?(day|dag|das|trip)|%|\$", text)) or mentions(text, "not_weights")


def _rules_out(text: str, role: Role | None) -> bool:
    """Whether a header's further words make it a rate, a price or hours, where it seemed to be catch or days."""
    if role is Role.EFFORT:
        return bool({"hours", "hrs", "h", "uren", "uur", "trips", "reizen"} & set(tokens(text)))
    is_a_rate = role is Role.CATCH and "per" in tokens(text)
    return is_a_rate or (role in (Role.CATCH, Role.GRADE_WEIGHT) and _is_no_weight(text))


def thousands_in(text: str) -> tuple[float, str]:
    """What the figures under this text are to be multiplied by, and the text without the words that say so."""
    rest = _THOUSANDS.sub(" ", plain(text))
    return (1, text) if rest == plain(text) else (1000, rest)


def weight_of_one_box(text: str) -> tuple[float, Unit] | None:
    """From text such as '25 kg boxes' or '1 box = 25 kg'."""
    found = re.search(r"(\d+(?:[.,]\d{1,2})?) ?(kgs?|kilos?|lbs?|pounds?)\b", plain(text))
    if found and mentions(text, "containers") and (unit := unit_named(found[2])):
        return float(found[1].replace(",", ".")), unit
    return None


def box_weights_in(text: str) -> list[tuple[float, Unit]]:
    """What one box may weigh: the weight in the text, then that times each other number, as in '8 blocks of 5 lb'."""
    if not (box := weight_of_one_box(text)):
        return []
    numbers = {float(number) for number in re.findall(r"(?<![\d.,])\d{1,3}(?!\d|[.,]\d)", text)} - {1, box[0]}
    return [box, *((number * box[0], box[1]) for number in sorted(numbers))]


def _packing_label(text: str) -> Label | None:
    """For a count of boxes, or the weight of one."""
    if not mentions(text, "containers") or {"price", "prijs", "cost", "value"} & set(tokens(text)):
        return None
    if box := weight_of_one_box(text):
        return Label(role=Role.BOXES, unit=box[1], times=box[0], is_no_weight=True)
    units = units_in(text)
    is_of_one = "per" in tokens(text) or "/" in text or not any(word.endswith(("s", "en")) for word in _boxes_in(text))
    if is_of_one and (len(units) == 1 or mentions(text, "weights")) and not mentions(text, "supplies"):
        return Label(role=Role.BOX_WEIGHT, unit=next(iter(units), None), is_no_weight=True)
    counts = (tokens(header) for header in template("vocabulary")["fields"]["boxes"][0])
    own = set(tokens(text)) - {"seabob", "of"}
    return Label(role=Role.BOXES, is_no_weight=True) if any(own == set(count) for count in counts) else None


def _boxes_in(text: str) -> set[str]:
    return set(tokens(text)) & words("containers")


def _date_part(text: str) -> Role | None:
    """For a date in several columns, such as 'Departure day' and 'Departure month'."""
    own = tokens(text)
    for part, roles in _DATE_PARTS.items():
        rest = [word for word in own if word not in part and word not in ("date", "datum")]
        if rest and not set(own).isdisjoint(part):
            role = Role.RETURN if rest in (["in"], ["ret"]) else _headers().get(_core(" ".join(rest)), (None, 0))[0]
            role = role or _headers().get(_core(" ".join([*rest, "date"])), (None, 0))[0]
            if role in (Role.DEPARTURE, Role.RETURN):
                return roles[role is Role.RETURN]
    return None


def _split_grade(text: str) -> tuple[str, str]:
    """The grade that a header names, if that is all it names, and the rest of the header."""
    named = _GRADE.search(text) or re.search(rf"\b({'|'.join(words('grades'))})\b", text)
    if named and (grade := grade_named(named[0])):
        rest = text[: named.start()] + " " + text[named.end() :]
        core = _core(_BRACKETS.sub(" ", rest))
        if not core or _headers().get(core, (None, 0))[0] in (Role.CATCH, Role.GRADE):
            return grade, rest
    return "", text


def _role(text: str, *, weighed: bool) -> tuple[Role | None, int]:
    if tokens(text) in (("date", "in"), ("in",), ("datum", "in"), ("time", "in")):
        return Role.RETURN, 1
    core = _core(text)
    if weighed and core in ((), ("landed",), ("landing",)):
        return Role.CATCH, 2
    return _headers().get(core) or (_date_part(text), 1)


def _core(text: str) -> tuple[str, ...]:
    return tuple(sorted(set(tokens(text)) - _qualifiers() - words("odd_units")))


@cache
def _qualifiers() -> frozenset[str]:
    vocabulary = template("vocabulary")
    lists = (*vocabulary["units"].values(), *vocabulary["forms"].values(), vocabulary["filler"], words("tails"))
    return frozenset(word for names in lists for word in names)


@cache
def _headers() -> dict[tuple[str, ...], tuple[Role | None, int]]:
    return {
        _core(header): (Role(role), rank)
        for role, ranks in template("vocabulary")["fields"].items()
        for rank, headers in enumerate(ranks)
        for header in headers
        if role != Role.BOXES
    }


def names_something_else(column: Column) -> bool:
    """Whether the header says that its figures are no weights of seabob."""
    if column.label.is_no_weight or column.label.odd_unit in words("volumes"):
        return True
    is_other = mentions(column.name, "supplies", "other_species", "particulars", "parts", "days_only")
    return is_other and not mentions(column.name, "corrections", "seabob")
