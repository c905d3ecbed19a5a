"""The invariant that no landing counts twice, where trips cannot be matched one by one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from assessment_core.language import tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.tally import Entry


@dataclass(frozen=True)
class Clash:
    """The whole fleet's days and one processor's both count in a month, and one of them is a monthly total."""

    earlier: Entry
    later: Entry

    def __str__(self) -> str:
        return tr(
            "{month} counts days both for the whole fleet and for a part of it: imports {earlier} and {later}.",
            month=self.later.month.name,
            earlier=self.earlier.import_id,
            later=self.later.import_id,
        )


def clashes(entries: Iterable[Entry]) -> Iterator[Clash]:
    reporting = [entry for entry in entries if entry.declared and entry.effort_days]
    whole: dict[Month, list[Entry]] = {}
    for entry in reporting:
        if entry.processor_id is None:
            whole.setdefault(entry.month, []).append(entry)
    for part in (entry for entry in reporting if entry.processor_id is not None):
        for fleet in whole.get(part.month, ()):
            if fleet.row or part.row:
                yield Clash(*sorted((fleet, part), key=lambda entry: entry.id))
