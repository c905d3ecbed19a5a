"""Brings a fishery file to the newest format. Formats 1 and 2 kept notices and transfers apart; they become acts."""

import sqlite3
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import Any

import msgspec

from hcr_desk.fishery.act_book import ActBook
from hcr_desk.fishery.acts import Act, Issued, Lost, Signing, Transfer, stamp
from hcr_desk.fishery.holders import Roll
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.notice import Figures
from hcr_desk.fishery.renaming import followed_through, renames, roll_after, with_strangers
from hcr_desk.fishery.seasons import orders_for
from hcr_desk.fishery.settings import Language, Settings
from hcr_desk.fishery.terms import Terms
from hcr_desk.ledger.connection import format_of
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.schema import APPLICATION_ID, REPLACED_IN_3, STEPS
from hcr_desk.ledger.writer import insert_act, insert_holders

_BY_NAME = Roll()  # with nobody enrolled, a holder's id is its name, as it was in those formats


def bring_up_to_date(db: sqlite3.Connection) -> list[Act]:
    """Works inside the caller's transaction. Gives a format 1 or 2 file's acts, as they were read then."""
    old = format_of(db)
    for step in STEPS[old:]:
        for statement in step:
            db.execute(statement)
    released = sorted([*_notices(db), *_transfers(db)], key=lambda act: act.event_id) if old < 3 else []
    if old < 3:
        _write_the_book(db, released)
        for table in REPLACED_IN_3:
            db.execute(f"DROP TABLE {table}")
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute(f"PRAGMA user_version = {len(STEPS)}")
    return released


def upgraded_copy(db: sqlite3.Connection) -> tuple[sqlite3.Connection, list[Act]]:
    """A copy in memory, and what `bring_up_to_date` gives."""
    copy = sqlite3.connect(":memory:")
    db.backup(copy)
    return copy, bring_up_to_date(copy)


def _notice_number(month: object, amendment: int) -> str:
    return f"HCR-{month}" + (f"-A{amendment}" if amendment else "")


def _notices(db: sqlite3.Connection) -> Iterator[Act]:
    signings = dict(db.execute("SELECT event_id, value FROM setting WHERE name = 'signing'"))

    def notice(event_id: int, at: str, amendment: int, reason: str, language: str, stored: str) -> Issued:
        figures = msgspec.json.decode(stored, type=Figures)
        portions = (replace(p, holder_id=_BY_NAME.called(p.company, p.licence).id) for p in figures.portions)
        return Issued(
            **stamp(_notice_number(figures.month, amendment), figures.month, datetime.fromisoformat(at)),
            event_id=event_id,
            amendment=amendment,
            reason=reason,
            language=Language(language),
            figures=replace(figures, portions=tuple(portions)),
            signing=msgspec.json.decode(signings.get(event_id, "{}"), type=Signing),
        )

    sql = "SELECT event_id, at, amendment, reason, language, figures FROM notice JOIN event ON event.id = event_id"
    yield from (notice(*row) for row in db.execute(sql).fetchall())
    known = {one.number: one for one in (notice(*row) for row in db.execute("SELECT * FROM lost_terms").fetchall())}
    for event_id, month, amendment, at in db.execute("SELECT * FROM lost_notice ORDER BY month, amendment").fetchall():
        number = _notice_number(month, amendment)
        lost = known.get(number) or Lost(**stamp(number, Month.parse(month), datetime.fromisoformat(at)))
        yield replace(lost, event_id=event_id, is_dropped=True)


def _transfers(db: sqlite3.Connection) -> Iterator[Act]:
    sql = """SELECT event_id, at, month, days, reason, giver_company, giver_licence, receiver_company, receiver_licence
        FROM transfer JOIN event ON event.id = event_id ORDER BY event_id"""
    serials: dict[str, int] = {}
    for event_id, at, month, days, reason, *names in db.execute(sql).fetchall():
        serials[month] = serials.get(month, 0) + 1
        yield Transfer(
            **stamp(f"HCR-{month}-T{serials[month]}", Month.parse(month), datetime.fromisoformat(at)),
            event_id=event_id,
            giver=_BY_NAME.called(*names[:2]),
            receiver=_BY_NAME.called(*names[2:]),
            days=days,
            reason=reason,
            is_of_pool=True,
        )


def _write_the_book(db: sqlite3.Connection, released: list[Act]) -> None:
    """Plays the file's history again, so that each act gets the holders of its own day."""
    ledger, book, settings = Reader(db), ActBook(), None
    changed = {1, *ledger.settings_events()}
    made: dict[int, list[Act]] = {}
    for act in released:
        made.setdefault(act.event_id, []).append(act)
    for event in (event for event in list(ledger.events()) if event.id in changed or event.id in made):
        roll, acts = book.roll, list(book.acts)
        if settings is None or event.id in changed:
            before, settings = settings, ledger.at(event.id).settings()
            roll = roll_after(roll, before or settings, settings)
            acts += orders_for(book, settings.closed_seasons, event.at)
        acts += [_enrolled(act, replace(book, roll=roll), settings) for act in made.get(event.id, ())]
        new = [replace(act, event_id=event.id) for act in acts[len(book.acts) :]]
        roll = with_strangers(roll, settings, (act for act in new if act.is_dropped))
        insert_holders(db, event.id, book.roll, roll)
        for act in new:
            insert_act(db, act)
        book = ActBook((*book.acts, *new), roll)
    db.execute(
        """INSERT INTO paper SELECT event_id, 'HCR-' || month || iif(amendment, '-A' || amendment, ''), '', '',
            pdf_sha256, pdf FROM notice"""
    )


def _enrolled(act: Act, book: ActBook, settings: Settings) -> Act:
    called = book.roll.called
    changes: dict[str, Any] = {}
    if isinstance(act, Issued):
        portions = tuple(replace(p, holder_id=called(p.company, p.licence).id) for p in act.figures.portions)
        changes = {"figures": replace(act.figures, portions=portions), "method": settings.allocation.method}
    elif isinstance(act, Transfer):
        notices = book.latest_in(act.month.quarter)
        changes = {
            "giver": called(act.giver.company, act.giver.licence),
            "receiver": called(act.receiver.company, act.receiver.licence),
            "is_of_pool": not (notices and Terms(act.month, notices, book.roll).allowance(act.month).restricted),
        }
    return replace(act, **changes)


def with_renames_finished(ledger: Reader) -> Settings:
    """Those formats left a company's old name on its sold vessels, its share, its processors and its contact."""
    settings = ledger.settings()
    for event_id in ledger.settings_events():
        before = ledger.at(event_id - 1).settings()
        if renames(before, ledger.at(event_id).settings()):
            settings = followed_through(replace(before, allocation=settings.allocation), settings)
    return settings
