"""What is remembered for a processor once its file is accepted."""

from dataclasses import replace

from hcr_desk.returns.model import Habits, Role, header_key
from hcr_desk.returns.reading import Reading


def habits_after(reading: Reading, before: Habits) -> Habits:
    said = reading.options
    headers = {header_key(column.name) for table in reading.tables for column in table.header.columns}
    replaced = set(said.columns.values()) - {Role.GRADE_WEIGHT, Role.IGNORE}
    kept = {
        name: role for name, role in before.columns.items() if not (role in replaced and header_key(name) in headers)
    }
    names = [scale.column.name for own in reading.parsed.scales.values() for scale in own.values()]
    lasting = {topic: key for topic, key in said.answers.items() if topic not in reading.observations.unremembered}
    is_catch_chosen = Role.CATCH in said.columns.values() or before.beside_catch is None
    return replace(
        replace(before, columns=kept).overlaid(replace(said, answers=lasting)),
        units=before.units | (dict.fromkeys(names, said.unit) if said.unit else {}),
        forms=before.forms | (dict.fromkeys(names, said.form) if said.form else {}),
        beside_catch=tuple(sorted(headers)) if is_catch_chosen else before.beside_catch,
        evidence={**before.evidence, **reading.observations.evidence},
    )
