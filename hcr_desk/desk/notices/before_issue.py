"""What the officer must have been told before a notice goes out."""

from collections.abc import Iterator, Sequence

from assessment_core.language import tr
from hcr_desk.desk.notices.cautions import unassigned_sentence, unpaid_sentences
from hcr_desk.desk.overview import Overview
from hcr_desk.desk.settings.doubts import far_parameters
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.parameters import in_force
from hcr_desk.ledger.records import Import


def doubts_about(month: Month, view: Overview, books: Books, imports: Sequence[Import]) -> list[str]:
    """`books` hold the notice that is about to be issued, and the trips of the month that its index is from."""
    based_on = view.standing.limit_for(month).step.month
    # The index rests on one month above all, and the days left on the quarter's earlier ones.
    relied_on = sorted({based_on, *(other for other in month.quarter if other < month)})
    found = [
        *_lateness(month, view),
        *far_parameters(*(in_force(view.settings.parameters, one) for one in (month - 1, month))),
        *view.cautions(based_on),
        *view.recovery_doubts(based_on - 1),
        *(doubt for other in relied_on for doubt in _taken_early(other, view, imports)),
    ]
    if (own := account_of(books, month, late_too=True)).allocated:
        found += unpaid_sentences(own)
        accounts = (account_of(books, other, late_too=True) for other in sorted({*relied_on, month}))
        found += [unassigned_sentence(account) for account in accounts if account.unassigned_days]
    return found


def _lateness(month: Month, view: Overview) -> Iterator[str]:
    today = view.standing.today
    if month.last_day < today:
        yield tr("{month} is past. A notice issued now binds none of its trips.", month=month.name)
    elif month.first_day < today:
        yield tr(
            "{month} has begun. Trips that have sailed by the end of today are not bound by any cut.", month=month.name
        )


def _taken_early(month: Month, view: Overview, imports: Sequence[Import]) -> Iterator[str]:
    """A later instalment or correction, taken once the month had ended, settles the doubt."""
    if month.last_day >= view.standing.today:
        return
    counted = {entry.import_id for entry in view.standing.entries if entry.month == month and entry.declared}
    newest = {entry.processor_id: entry for entry in imports if entry.id in counted}
    for entry in newest.values():
        if entry.at.date() <= month.last_day:
            name = view.settings.processor_name(entry.processor_id)
            yield tr(
                "The return of {processor} for {month} was taken on {day}, before the month ended. Later "
                "landings may be missing.",
                processor=name,
                month=month.name,
                day=day_name(entry.at),
            )


def transfers_cut(before: Books, after: Books, month: Month) -> Iterator[str]:
    """Transferred days that a new notice would take from their receiver, since the giver would no longer hold them."""
    was, now = (books.timeline(month.quarter[-1]).newest.holdings for books in (before, after))
    lost_before = was.undelivered_days() if was else {}
    for holder, days in now.undelivered_days().items() if now else ():
        if (lost := days - lost_before.get(holder, 0)) > 0:
            yield tr(
                "{holder} loses {days} transferred to it, since this cut leaves the giver without them. They "
                "can agree a new transfer.",
                holder=holder.full_name,
                days=counted(lost, "day"),
            )
