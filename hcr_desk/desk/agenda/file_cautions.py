"""What the officer should know about the fishery file itself."""

import os
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path

from assessment_core.language import tr
from hcr_desk.desk.overview import Overview
from hcr_desk.fishery.clashes import clashes
from hcr_desk.fishery.months import day_name
from hcr_desk.ledger.restoring import glimpse
from hcr_desk.ledger.second_place import second_place_of
from hcr_desk.ledger.store import Store

OLD_COPY = timedelta(days=45)


def file_cautions(store: Store, view: Overview) -> list[str]:
    with store.reading() as ledger:
        doubt = store.date_doubt(ledger)
    return [
        *([doubt] if doubt else []),
        *(tr("{clash} Withdraw one of them.", clash=clash) for clash in list(clashes(view.standing.entries))[-1:]),
        *(
            tr(
                "{number} is dated {day}, after today, and binds nobody until then.",
                number=act.number,
                day=day_name(act.day),
            )
            for act in view.acts.latest_in(list(view.acts.versions)[-3:])
            if act.day > store.today and not doubt
        ),
        *_old_copy(store, view),
        *(
            tr(
                "'{file}', beside this file, has changes that this one lacks. A sync may have left it. Compare "
                "the two audit trails, and then move one away.",
                file=path.name,
            )
            for path in _conflicting_copies(store.path)
        ),
    ]


def _old_copy(store: Store, view: Overview) -> Iterator[str]:
    place = second_place_of(store.path)
    if place and place.copied_at:
        copied_at = place.copied_at.astimezone()
        lacks_a_notice = any(notice.recorded_at.astimezone() > copied_at for notice in view.notices)
        if lacks_a_notice or store.clock().astimezone() - copied_at > OLD_COPY:
            yield tr(
                "The copy in {folder} is from {day}. Plug it in, and choose File, Back up now.",
                folder=place.folder,
                day=day_name(copied_at),
            )


def _conflicting_copies(path: Path) -> list[Path]:
    """Each sync program names them in its own way, but all keep the start of the name."""
    try:
        names = [name for name in os.listdir(path.parent) if name.startswith(path.stem) and name != path.name]  # noqa: PTH208
    except OSError:
        return []
    others = {path.with_name(name): glimpse(path.with_name(name)) for name in names if name.endswith(path.suffix)}
    own = glimpse(path) if others else None
    return [other for other, seen in others.items() if own and seen.origin == own.origin and seen.events - own.events]
