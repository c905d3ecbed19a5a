"""Changes of settings that may be slips, and that the officer is asked about."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from assessment_core.language import Later, tr
from assessment_core.rule import MOST_LOOSENING, Rule
from hcr_desk.desk.overview import Overview, books_of
from hcr_desk.desk.settings.address_book import shared_addresses
from hcr_desk.fishery.act_book import ActBook
from hcr_desk.fishery.allocation import Level
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.holders import Holder, Roll, by_name
from hcr_desk.fishery.matching import nearest_name
from hcr_desk.fishery.months import Month, day_name, month_list
from hcr_desk.fishery.names import amount, counted, listed, name_key
from hcr_desk.fishery.ownership import Ownership
from hcr_desk.fishery.parameters import ParameterSet, in_force
from hcr_desk.fishery.renaming import followed_through, roll_after
from hcr_desk.fishery.seasons import orders_for
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.verdict_changes import verdict_changes
from hcr_desk.ledger.store import Store

FAR_RATIO = 1.5
_MONTHS_BACK, _MONTHS_AHEAD = 24, 12
_ROUNDING = 0.001  # as at adoption
_ALIKE_PERCENT = 88
_MOST_NAMED = 6
_LONGEST_SEASON_DAYS = 366
_PARAMETERS = {
    "f_max_days": Later("Most days a month"),
    "f_min_days": Later("Fewest days a month"),
    "index_trigger": Later("The trigger"),
    "index_limit": Later("The cut-off"),
    "index_target": Later("The target"),
    "ma": Later("The weight of the newest month"),
    "recovery_percent": Later("Recovery"),
    "effort_factor": Later("The effort constant"),
}


def doubts_about_settings(store: Store, view: Overview, after: Settings) -> list[str]:
    after = followed_through(view.settings, after)
    roll = roll_after(view.acts.roll, view.settings, after)
    # Each new set of parameters, with the set that it takes over from.
    sets = view.settings.parameters
    changed = {new: in_force(sets, new.first_month or Month(0, 1)) for new in after.parameters if new not in sets}
    return [
        *_if_far(tr("The opening index"), view.settings.opening_index, after.opening_index),
        *(doubt for new, old in changed.items() for doubt in far_parameters(old, new)),
        *(doubt for new, old in changed.items() for doubt in _untested_loosening(old, new, view.settings, after)),
        *(doubt for new in changed if new.first_month for doubt in distant_start(new.first_month, view.standing.today)),
        *_misspelt_companies(view.settings, after),
        *merged_companies(after.company_spellings(), view.settings.company_spellings()),
        *shared_addresses(view.settings, after),
        *_long_or_past_seasons(view, after),
        *_new_names(view, after, roll),
        *_buyers_without_days(view, after, roll),
        *_changes_to_the_past(store, view, after, roll),
    ]


def far_parameters(old: ParameterSet, new: ParameterSet) -> Iterator[str]:
    for name, title in _PARAMETERS.items():
        yield from _if_far(tr(title), getattr(old, name), getattr(new, name))


def _if_far(title: str, was: float | None, now: float | None) -> Iterator[str]:
    if was and now is not None and not 1 / FAR_RATIO < now / was < FAR_RATIO:
        yield tr(
            "{setting} goes from {before} to {after}, which is far from the last value. It may be a slip.",
            setting=title,
            before=amount(was),
            after=amount(now),
        )


def _untested_loosening(old: ParameterSet, new: ParameterSet, before: Settings, after: Settings) -> Iterator[str]:
    """A warning if typed values loosen the rule by more than an adoption may."""
    runs = {"", *(entry.run for entry in before.parameters)}  # a set from any other run is an adoption put back
    if new.rule == old.rule or new.run not in runs:
        return
    # Small edits of one set must not add up to a large step from the month before.
    earlier = in_force(after.parameters, new.first_month - 1) if new.first_month else old
    if steps := _large_steps(earlier.rule, new.rule) or _large_steps(old.rule, new.rule):
        yield tr(
            "These values loosen the rule: {steps}. An adoption may loosen it by {most:.0%} at most. They have "
            "not been tested against an assessment.",
            steps=listed(steps),
            most=MOST_LOOSENING,
        )


def _large_steps(old: Rule, new: Rule) -> list[str]:
    shares = {
        Later("{share:.0%} more days"): new.f_max_days / old.f_max_days - 1,
        Later("a trigger {share:.0%} lower"): 1 - new.index_trigger / old.index_trigger,
        Later("a cut-off {share:.0%} lower"): 1 - new.index_limit / old.index_limit if old.index_limit else 0,
    }
    steps = [tr(words, share=share) for words, share in shares.items() if share > MOST_LOOSENING + _ROUNDING]
    if new.f_min_days > (1 + MOST_LOOSENING + _ROUNDING) * old.f_min_days:
        days, was = counted(new.f_min_days, "day"), amount(old.f_min_days)
        steps.append(tr("{days} under the cut-off in place of {before}", days=days, before=was))
    return steps


def distant_start(first_month: Month, today: date) -> Iterator[str]:
    if first_month > Month.of(today) + _MONTHS_AHEAD:
        yield tr(
            "The first month, {month}, is over a year away. It may be a slip: until then these values do nothing.",
            month=first_month.name,
        )


def _misspelt_companies(before: Settings, after: Settings) -> Iterator[str]:
    known = {name_key(name): name for name in before.companies()}
    for name in after.companies():
        near = "" if name_key(name) in known else nearest_name(name, known, _ALIKE_PERCENT)
        if near and near in after.companies():
            yield tr(
                "'{name}' would be a new company with days of its own. Is '{known}' meant?",
                name=name,
                known=near,
            )


def merged_companies(names: Sequence[str], known: Sequence[str]) -> Iterator[str]:
    """Spellings that count as one company. Those that were all `known` have been pointed out before."""

    def letters(name: str) -> str:
        return "".join(name.casefold().split())

    companies: dict[str, dict[str, str]] = {}
    for name in names:
        companies.setdefault(name_key(name), {}).setdefault(letters(name), name)
    seen = set(map(letters, known))
    for spellings in companies.values():
        if len(spellings) > 1 and spellings.keys() - seen:
            yield tr(
                "{names} are taken as one company, with one share of the days. If they are not, give them names that "
                "differ in a letter or a digit.",
                names=listed(f"'{name}'" for name in spellings.values()),
            )


def _long_or_past_seasons(view: Overview, after: Settings) -> Iterator[str]:
    for season in (one for one in after.closed_seasons if one not in view.settings.closed_seasons):
        if (season.last_day - season.first_day).days > _LONGEST_SEASON_DAYS:
            yield tr("The closed season lasts over a year, to {day}. It may be a slip.", day=day_name(season.last_day))
        if season.first_day > view.standing.today:
            continue
        quarters = {month.quarter for month in Month.of(season.first_day).through(Month.of(season.last_day))}
        if season.declared_on is None and any(map(view.acts.latest_in, quarters)):
            yield tr(
                "The closed season starts on {day}, which is not in the future. It binds only trips that sail after "
                "today. If it was announced earlier, give that day.",
                day=day_name(season.first_day),
            )
        else:
            yield tr(
                "The closed season starts on {day}, which is not in the future. Days already fished in it "
                "will count as a breach.",
                day=day_name(season.first_day),
            )


def _new_names(view: Overview, after: Settings, roll: Roll) -> Iterator[str]:
    """Companies whose days and trips go to another name. One with neither needs no word."""
    if not view.acts.versions and not view.standing.entries:
        return
    for company in view.settings.companies():
        was = view.acts.roll.called(company)
        now = roll.now(was)
        if now.id != was.id:
            yield tr(
                "All the vessels of {old} are now {new}'s, so the two count as one holder, in past months too.",
                old=company,
                new=now.company,
            )
        elif now.key != was.key:
            yield tr("{old} is now called {new}. It keeps its days and its trips.", old=company, new=now.company)


def _buyers_without_days(view: Overview, after: Settings, roll: Roll) -> Iterator[str]:
    """A sale moves no allocated days, and neither does a new licence."""
    live = [notice for notice in view.latest_notices.values() if notice.month.last_day >= view.standing.today]
    changed = set(after.vessels) - set(view.settings.vessels)
    lacking: dict[Holder, list[str]] = {}
    for notice in (notice for notice in live if notice.figures.portions):
        by_licence = notice.figures.level is Level.LICENCE
        holding = {roll.now(Holder.of(portion)) for portion in notice.figures.portions}
        vessels = (vessel for vessel in after.vessels if vessel in changed and vessel.company)
        buyers = (roll.called(one.company, (one.licence or one.name) if by_licence else "") for one in vessels)
        for buyer in by_name(one for one in buyers if one not in holding):
            lacking.setdefault(buyer, []).append(notice.number)
    for buyer, numbers in list(lacking.items())[:_MOST_NAMED]:
        yield tr(
            "{buyer} holds no days under {notices}, so its trips will be over. Transfer days to it, or amend the "
            "notice with new shares. If only a name has changed, record that as a correction.",
            buyer=buyer.full_name,
            notices=listed(numbers),
        )


def _changes_to_the_past(store: Store, view: Overview, after: Settings, roll: Roll) -> Iterator[str]:
    """Days already fished that the change would take from their holder, and the verdicts that it would change."""
    before = view.settings
    if all(
        getattr(before, name) == getattr(after, name)
        for name in ("vessels", "processors", "allocation", "closed_seasons")
    ):
        return
    books = books_of(store, view, list(view.standing.tallies)[-_MONTHS_BACK:])
    yield from _moved_days(books, after, roll)
    acts = ActBook((*view.acts.acts, *orders_for(view.acts, after.closed_seasons, store.clock())), roll)
    changed = replace(books, standing=replace(view.standing, settings=after), acts=acts)
    changes = verdict_changes(books, changed, (month for month in books.months if month.quarter[0] in acts.by_quarter))
    yield from (tr("This changes a verdict. {change}", change=str(change)) for change in changes[:_MOST_NAMED])
    if len(changes) > _MOST_NAMED:
        yield tr("It changes {count} more.", count=len(changes) - _MOST_NAMED)


def _moved_days(books: Books, after: Settings, roll: Roll) -> Iterator[str]:
    before = books.standing.settings
    # Both sides are looked at on one level: a change of level moves nobody's days.
    level = before.allocation.level if before.allocation.level is after.allocation.level else Level.COMPANY
    old, new = Ownership(before, books.acts.roll, level), Ownership(after, roll, level)
    moved: dict[tuple[Holder, Holder | None], dict[Month, float]] = {}
    for month, uses in books.uses.items():
        for use in uses:
            was, now = old.holder(use.trip, use.processor_id), new.holder(use.trip, use.processor_id)
            if was and roll.now(was) != now:
                days = moved.setdefault((was, now), {})
                days[month] = days.get(month, 0) + use.days
    for (was, now), days in moved.items():
        yield tr(
            "This moves {days} already fished ({months}) from {holder} to {new_holder}.",
            days=counted(sum(days.values()), "day"),
            months=month_list(list(days)),
            holder=was.full_name,
            new_holder=now.full_name if now else tr("no holder"),
        )
