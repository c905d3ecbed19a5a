"""Finds whose each row is, in a workbook that holds several processors."""

from collections.abc import Sequence

from assessment_core.language import tr
from hcr_desk.fishery.names import listed
from hcr_desk.returns.classify.splits import month_of, splits_of
from hcr_desk.returns.model.context import Context
from hcr_desk.returns.model.inquiry import Inquiry
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.model.rows import Claim, Row, State
from hcr_desk.sheets.grid import quoted
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.total_labels import names_a_total
from hcr_desk.sheets.words import mentions


def credit_processors(rows: Sequence[Row], context: Context, inquiry: Inquiry) -> None:
    """A file for the whole fleet reports for everyone, so unless asked to, it is split only if it names everyone."""
    landings = sum(row.state is State.COUNTED and row.claim is not Claim.TOTAL for row in rows)
    unknown: list[str] = []
    for split in splits_of(rows) if not context.sender and context.processors else ():
        names = {value: context.processor_in(value) for value in split.groups}
        odd = [
            value
            for value, name in names.items()
            if not name and not names_a_total(value) and not mentions(value, "wholes", "summaries")
            if any(row.claim is Claim.LANDING for row in split.groups[value])
        ]
        found = set(names.values()) - {""}
        is_whole = found and not odd and sum(map(len, split.groups.values())) == landings
        names_everyone = len(found) > 1 and found == set(context.processors.values())
        months = {frozenset(map(month_of, own)) - {None} for value, own in split.groups.items() if names[value]}
        if is_whole and (context.each_processor or (names_everyone and len(months) == 1)):
            for value, own in split.groups.items():
                for row in own:
                    row.processor = names[value]
            note = tr("Each processor is credited with its own rows: {names}.", names=listed(sorted(found)))
            inquiry.notes.append(note)
            return
        if found or split.role is Role.PROCESSOR:
            unknown = odd
    if context.each_processor:
        message = tr("The rows cannot be credited to their processors.")
        cause = tr("No column, heading or tab names them.")
        if unknown:
            cause = tr("{names} is no known processor.", names=listed(map(quoted, unknown)))
        inquiry.warn(Problem(Code.WRONG_PROCESSOR, f"{message} {cause}"))
