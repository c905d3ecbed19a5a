"""Finds whose each row is, in a workbook that holds several processors."""

from collections.abc import Mapping, Sequence

from assessment_core.language import tr
from hcr_desk.fishery.names import listed
from hcr_desk.returns.classify.splits import Split, month_of, splits_of
from hcr_desk.returns.model import Claim, Context, Inquiry, Role, Row
from hcr_desk.sheets.grid import quoted
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.total_labels import names_a_total
from hcr_desk.sheets.words import mentions


def credit_processors(rows: Sequence[Row], inquiry: Inquiry) -> list[Row]:
    """A file for the whole fleet reports for everyone, so unless asked to, it is split only if it names everyone."""
    context = inquiry.context
    unknown: list[str] = []
    for split in splits_of(rows) if not context.sender and context.processors else ():
        names = {value: context.processor_in(value) for value in split.groups}
        found, odd = set(names.values()) - {""}, _unknown_names(split, names)
        if found and not odd and _credits_every_row(split, rows, names, context):
            inquiry.notes.append(
                tr("Each processor is credited with its own rows: {names}.", names=listed(sorted(found)))
            )
            return [row.changed(processor=names[value]) for value, own in split.groups.items() for row in own]
        if found or split.role is Role.PROCESSOR:
            unknown = odd
    if context.each_processor:
        message = tr("The rows cannot be credited to their processors.")
        cause = tr("No column, heading or tab names them.")
        if unknown:
            cause = tr("{names} is no known processor.", names=listed(map(quoted, unknown)))
        inquiry.warn(Problem(Code.WRONG_PROCESSOR, f"{message} {cause}"))
    return []


def _unknown_names(split: Split, names: Mapping[str, str]) -> list[str]:
    """The values that mark landings, and name neither a processor nor a total."""
    return [v for v in split.landed if not (names[v] or names_a_total(v) or mentions(v, "wholes", "summaries"))]


def _credits_every_row(split: Split, rows: Sequence[Row], names: Mapping[str, str], context: Context) -> bool:
    landings = sum(row.counts and row.claim is not Claim.TOTAL for row in rows)
    found = set(names.values()) - {""}
    months = {frozenset(map(month_of, own)) - {None} for value, own in split.groups.items() if names[value]}
    names_everyone = len(found) > 1 and found == set(context.processors.values()) and len(months) == 1
    return sum(map(len, split.groups.values())) == landings and (context.each_processor or names_everyone)
