"""What each change of settings did, as was and becomes; and how to put one back."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any

from assessment_core.language import tr
from hcr_desk.desk.settings.words import SECTIONS, TITLES, entry_name, is_one_value, words_for
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.records import Event
from hcr_desk.ledger.store import Store


@dataclass(frozen=True)
class Difference:
    what: str
    was: str
    becomes: str


def _values(thing: Any) -> dict[str, Any]:
    return {field.name: getattr(thing, field.name) for field in fields(thing) if field.name != "id"}


def _is_list_of_entries(was: Any, now: Any) -> bool:
    return isinstance(was, tuple) and any(is_dataclass(entry) for entry in (*was, *now))


def differences(before: Settings, after: Settings) -> list[Difference]:
    return [
        difference
        for name, was in _values(before).items()
        for difference in _between(str(SECTIONS[name]), name, was, getattr(after, name), (before, after))
    ]


def _between(what: str, name: str, was: Any, now: Any, both: tuple[Settings, Settings]) -> Iterator[Difference]:
    if was == now:
        return
    if _is_list_of_entries(was, now):
        yield from _between_lists(what, was, now, both)
    elif is_one_value(was) or is_one_value(now):
        yield Difference(what, words_for(name, was, both[0]), words_for(name, now, both[1]))
    else:
        for inner, value in _values(was).items():
            yield from _between(f"{what}: {TITLES[inner]}", inner, value, getattr(now, inner), both)


def _between_lists(what: str, was: Any, now: Any, both: tuple[Settings, Settings]) -> Iterator[Difference]:
    gone, came = [entry for entry in was if entry not in now], [entry for entry in now if entry not in was]
    for old in gone:
        name = entry_name(old, both[0])
        is_edit_in_place = len(gone) == len(came) == 1 and was.index(old) == now.index(came[0])
        new = came[0] if is_edit_in_place else next((one for one in came if entry_name(one, both[1]) == name), None)
        if new is None:
            yield Difference(f"{what}: {name}", words_for("", old, both[0]), "–")
        else:
            came.remove(new)
            yield from _between(f"{what}: {name}", "", old, new, both)
    for new in came:
        yield Difference(f"{what}: {entry_name(new, both[1])}", "–", words_for("", new, both[1]))


def _around(ledger: Reader, event_id: int) -> tuple[Settings, Settings]:
    return ledger.at(max(1, event_id - 1)).settings(), ledger.at(event_id).settings()


def changes_in(ledger: Reader) -> dict[int, list[Difference]]:
    """By event."""
    return {event_id: differences(*_around(ledger, event_id)) for event_id in ledger.settings_events()}


def changes_at(store: Store, event: Event) -> list[Difference]:
    with store.reading() as ledger:
        return differences(*_around(ledger, event.id))


def put_back(store: Store, event: Event) -> tuple[Settings, Settings]:
    """Today's settings, and those with that one change undone. Later changes to other things stay."""
    with store.reading() as ledger:
        before, after = _around(ledger, event.id)
        current = ledger.settings()
    if before == after:
        raise Refusal(tr("That event changed no setting, so there is nothing to put back."))
    return current, _undone(before, after, current)


def _undone(was: Any, became: Any, now: Any) -> Any:
    if was == became:
        return now
    if now == became:
        return was
    if _is_list_of_entries(was, became):
        gone, came = [one for one in was if one not in became], [one for one in became if one not in was]
        if all(one in now for one in came) and not any(one in now for one in gone):
            return (*(one for one in now if one not in came), *gone)
    elif not is_one_value(was):
        parts = {name: _undone(old, getattr(became, name), getattr(now, name)) for name, old in _values(was).items()}
        return replace(now, **parts)
    raise Refusal(
        tr("That setting has changed again since. Put the later change back first, or edit it under Settings.")
    )
