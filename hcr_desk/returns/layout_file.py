"""A layout as a small TOML file, and in words."""

import tomllib
from dataclasses import fields
from pathlib import Path

import msgspec
import tomli_w

from hcr_desk.fishery.names import listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.returns.options import HEADING, SHEET, Habits, Layout, Options, Use
from hcr_desk.sheets.grid import quoted, spot_of

_LARGEST = 1_000_000


def read_layout(path: Path) -> Options:
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST)
        is_wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
        said = tomllib.loads(content.decode("utf-16" if is_wide else "utf-8-sig"))
        known = [field.name for field in fields(Options)]
        if unknown := [key for key in said if key not in known]:
            raise Refusal(f"{path.name} has the unknown key {quoted(unknown[0])}. The keys are {listed(known, 20)}.")
        options = msgspec.convert(said, Options)
    except OSError as error:
        raise Refusal(f"{path} cannot be opened: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        raise Refusal(f"{path.name} is not UTF-8 text. Save it as that.") from error
    except (tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        raise Refusal(f"{path.name} is not a layout: {error}.") from error
    if options.header_row is not None and options.header_row < 1:
        raise Refusal(f"{path.name}: header_row counts from 1.")
    for role, place in options.cells.items():
        if role not in Layout.FROM_CELLS or not (place == SHEET or spot_of(place)):
            raise Refusal(
                f"{path.name}: under [cells], give {listed(Layout.FROM_CELLS)} a cell such as B2, or {SHEET}."
            )
    return options


def layout_text(habits: Habits) -> str:
    """What `read_layout` takes. A unit or a form is given only if all the columns share it."""
    said = {field.name: value for field in fields(Layout) if (value := getattr(habits, field.name))}
    for key, by_header in (("unit", habits.units), ("form", habits.forms)):
        if len(shared := set(by_header.values())) == 1:
            said[key] = shared.pop()
    return tomli_w.dumps(msgspec.to_builtins(said, str_keys=True))


def layout_sentences(habits: Habits) -> list[str]:
    lines = [f"The headers are in row {habits.header_row}."] if habits.header_row else []
    lines += [f"Column {quoted(name)}: {role.replace('-', ' ')}." for name, role in habits.columns.items()]
    lines += [f"The {role} is in {'the tab' if at == SHEET else f'cell {at}'}." for role, at in habits.cells.items()]
    lines += [f"{quoted(name)} is in {unit}." for name, unit in habits.units.items()]
    lines += [f"{quoted(name)} is {form} weight." for name, form in habits.forms.items()]
    for subject, uses in habits.rows.items():
        where = {SHEET: "on the sheet", HEADING: "under the heading"}.get(subject, f"whose {quoted(subject)} is")
        for use, verb in ((Use.COUNT, "count"), (Use.LEAVE, "are set aside")):
            if values := [quoted(value) for value in uses if uses[value] is use]:
                lines.append(f"Rows {where} {listed(values, 30)} {verb}.")
    lines += [f"{quoted(written)} is the vessel {quoted(meant)}." for written, meant in habits.spellings.items()]
    return [*lines, *(f"Answer on {topic}: {answer}." for topic, answer in habits.answers.items())]
