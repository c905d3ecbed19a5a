"""Settles how a file writes its dates and numbers, and what each column of weights is measured in."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from assessment_core.language import tr
from hcr_desk.fishery.weights import Unit
from hcr_desk.returns.locate.stage import Located
from hcr_desk.returns.model import Brief, Inquiry, Observations, Role, Table
from hcr_desk.returns.parse import meanings
from hcr_desk.returns.parse.conventions import Conventions, settle
from hcr_desk.returns.parse.scales import Scale, scales_of


@dataclass(frozen=True)
class Parsed:
    conventions: Conventions = field(default_factory=Conventions)
    scales: Mapping[Table, Mapping[int, Scale]] = field(default_factory=dict)  # of each table, by weight column
    observations: Observations = field(default_factory=Observations)


def parse(located: Located, brief: Brief) -> Parsed:
    inquiry, scales = Inquiry(brief), {}
    for table in located.tables:
        margin = located.margins[table.sheet.name]
        meanings.ask_about_effort(table, margin, inquiry)
        meanings.ask_about_colours(table, margin, inquiry)
        meanings.ask_about_catch(table, inquiry)
        scales[table] = scales_of(table, margin, inquiry)
    is_light = all(one.unit is not Unit.TONNE and one.times == 1 for own in scales.values() for one in own.values())
    in_kg_or_lb = is_light and not any(table.column(Role.UNIT) for table in located.tables)
    conventions = settle(located.tables, brief.options, in_kg_or_lb=in_kg_or_lb)
    inquiry.problems[:0] = conventions.problems
    inquiry.notes += [scale.sentence for own in scales.values() for scale in own.values() if scale.unit]
    if conventions.order:
        inquiry.notes.append(tr("Dates are {order}.", order=conventions.order.words))
    for encoding in filter(None, (table.sheet.encoding for table in located.tables)):
        inquiry.notes.append(tr("The text is read as {encoding}.", encoding=encoding))
    return Parsed(conventions, scales, inquiry.observations())
