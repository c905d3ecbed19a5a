"""Closed seasons are edited as a list in the settings. Each change to that list is an act, with its own date."""

from collections.abc import Sequence
from datetime import date, datetime

from assessment_core.language import tr
from hcr_desk.fishery.act_book import ActBook
from hcr_desk.fishery.acts import SeasonOrder, stamp
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import ClosedSeason


def _dates(season: ClosedSeason | SeasonOrder) -> tuple[date, date, date | None]:
    return season.first_day, season.last_day, season.declared_on


def orders_for(book: ActBook, seasons: Sequence[ClosedSeason], now: datetime) -> list[SeasonOrder]:
    """The orders that take the book's seasons to these."""
    wanted, standing = {_dates(one): one for one in seasons}, {_dates(one): one for one in book.seasons}
    lifted = [(ClosedSeason(*dates[:2]), order.number) for dates, order in standing.items() if dates not in wanted]
    declared = [(season, "") for dates, season in wanted.items() if dates not in standing]
    orders = []
    for season, lifts in (*declared, *lifted):
        if season.declared_on and season.declared_on > now.date():
            raise Refusal(
                tr("{day} is in the future. Give the day on which it was done.", day=day_name(season.declared_on))
            )
        month = Month.of(season.first_day)
        order = SeasonOrder(
            **stamp(book.next_number(f"HCR-{month}-S"), month, now),
            first_day=season.first_day,
            last_day=season.last_day,
            declared_on=season.declared_on,
            reason=season.authority,
            lifts=lifts,
        )
        orders.append(order)
        book = book.with_act(order)
    return orders


def seasons_in(book: ActBook, known: Sequence[ClosedSeason]) -> tuple[ClosedSeason, ...]:
    """The list that the book's orders make. A season in `known` stays as it is written there."""
    standing = {
        _dates(one): ClosedSeason(one.first_day, one.last_day, one.reason, one.declared_on) for one in book.seasons
    }
    kept = [season for season in known if _dates(season) in standing]
    return (*kept, *(season for dates, season in standing.items() if dates not in map(_dates, kept)))
