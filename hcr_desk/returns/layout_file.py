"""A layout as a small TOML file, and in words."""

import tomllib
from dataclasses import fields
from pathlib import Path

import msgspec
import tomli_w

from assessment_core.language import Later, tr
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.returns.classify.splits import value_words
from hcr_desk.returns.model import HEADING, SHEET, Habits, Layout, Options, Use
from hcr_desk.returns.model.wording import FORM_WORDS, ROLE_WORDS, answer_words, header_words, topic_words
from hcr_desk.sheets.grid import quoted, spot_of

_LARGEST = 1_000_000
_ROWS_BY_COLUMN = {
    Use.COUNT: Later("Rows whose {header} is {values} count."),
    Use.LEAVE: Later("Rows whose {header} is {values} are set aside."),
}
_ROWS_BY_PLACE = {
    SHEET: {
        Use.COUNT: Later("Rows on the sheet {values} count."),
        Use.LEAVE: Later("Rows on the sheet {values} are set aside."),
    },
    HEADING: {
        Use.COUNT: Later("Rows under the heading {values} count."),
        Use.LEAVE: Later("Rows under the heading {values} are set aside."),
    },
}


def read_layout(path: Path) -> Options:
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST)
        is_wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
        said = tomllib.loads(content.decode("utf-16" if is_wide else "utf-8-sig"))
        known = [field.name for field in fields(Options)]
        if unknown := [key for key in said if key not in known]:
            message = tr(
                "{file} has the unknown key {key}. The keys are {keys}.",
                file=path.name,
                key=quoted(unknown[0]),
                keys=listed(known, 20),
            )
            raise Refusal(message)
        options = msgspec.convert(said, Options)
    except OSError as error:
        raise Refusal(tr("{path} cannot be opened: {reason}.", path=path, reason=error.strerror)) from error
    except UnicodeDecodeError as error:
        raise Refusal(tr("{file} is not UTF-8 text. Save it as that.", file=path.name)) from error
    except (tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        raise Refusal(tr("{file} is not a layout: {error}.", file=path.name, error=error)) from error
    if options.header_row is not None and options.header_row < 1:
        raise Refusal(tr("{file}: header_row counts from 1.", file=path.name))
    for role, place in options.cells.items():
        if role not in Layout.FROM_CELLS or not (place == SHEET or spot_of(place)):
            message = tr(
                "{file}: under [cells], give {fields} a cell such as B2, or {sheet}.",
                file=path.name,
                fields=listed(Layout.FROM_CELLS),
                sheet=SHEET,
            )
            raise Refusal(message)
    return options


def layout_text(habits: Habits) -> str:
    """What `read_layout` takes. A unit or a form is given only if all the columns share it."""
    said = {field.name: value for field in fields(Layout) if (value := getattr(habits, field.name))}
    for key, by_header in (("unit", habits.units), ("form", habits.forms)):
        if len(shared := set(by_header.values())) == 1:
            said[key] = shared.pop()
    return tomli_w.dumps(msgspec.to_builtins(said, str_keys=True))


def layout_sentences(habits: Habits) -> list[str]:
    lines = [tr("The headers are in row {row}.", row=habits.header_row)] if habits.header_row else []
    for name, role in habits.columns.items():
        words = tr(ROLE_WORDS[role]).replace("-", " ")  # in English a role is named as --map takes it
        lines.append(tr("Column {header}: {field}.", header=_header(name), field=words))
    for role, at in habits.cells.items():
        if at == SHEET:
            lines.append(tr("The {field} is in the tab.", field=ROLE_WORDS[role]))
        else:
            lines.append(tr("The {field} is in cell {cell}.", field=ROLE_WORDS[role], cell=at))
    for name, unit in habits.units.items():
        lines.append(tr("{header} is in {unit}.", header=_header(name), unit=unit))
    for name, form in habits.forms.items():
        lines.append(tr("{header} is {form} weight.", header=_header(name), form=FORM_WORDS[form]))
    for subject, uses in habits.rows.items():
        for use in Use:
            if values := [value_words(value) for value in uses if uses[value] is use]:
                sentence = _ROWS_BY_PLACE.get(subject, _ROWS_BY_COLUMN)[use]
                lines.append(tr(sentence, header=_header(subject), values=listed(values, 30)))
    for written, meant in habits.spellings.items():
        lines.append(tr("{written} is the vessel {vessel}.", written=quoted(written), vessel=quoted(meant)))
    for topic, answer in habits.answers.items():
        lines.append(tr("Answer on {topic}: {answer}.", topic=topic_words(topic), answer=answer_words(answer)))
    return lines


def _header(name: str) -> str:
    return quoted(header_words(name))
