"""Settles how a file writes its dates and numbers, and what each column of weights is measured in."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from assessment_core.language import tr
from hcr_desk.returns.locate.stage import Located
from hcr_desk.returns.model import Brief, Inquiry, Observations, Table
from hcr_desk.returns.parse import meanings
from hcr_desk.returns.parse.conventions import Conventions, settle
from hcr_desk.returns.parse.scales import Scale, scales_of
from hcr_desk.sheets.problems import Code


@dataclass(frozen=True)
class Parsed:
    conventions: Conventions = field(default_factory=Conventions)
    scales: Mapping[Table, Mapping[int, Scale]] = field(default_factory=dict)  # of each table, by weight column
    observations: Observations = field(default_factory=Observations)


def parse(located: Located, brief: Brief) -> Parsed:
    inquiry, conventions = Inquiry(brief), settle(located.tables, brief.options)
    inquiry.problems += conventions.problems
    if inquiry.observations().has(Code.ORDER_MIXED):
        return Parsed(conventions, {}, inquiry.observations())
    scales = {}
    for table in located.tables:
        margin = located.margins[table.sheet.name]
        meanings.ask_about_effort(table, margin, inquiry)
        meanings.ask_about_colours(table, margin, inquiry)
        meanings.ask_about_catch(table, inquiry)
        scales[table] = scales_of(table, margin, inquiry)
    inquiry.notes += [scale.sentence for own in scales.values() for scale in own.values() if scale.unit]
    if conventions.order:
        inquiry.notes.append(tr("Dates are {order}.", order=conventions.order.words))
    for encoding in filter(None, (table.sheet.encoding for table in located.tables)):
        inquiry.notes.append(tr("The text is read as {encoding}.", encoding=encoding))
    return Parsed(conventions, scales, inquiry.observations())
