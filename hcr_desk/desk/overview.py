"""One consistent look at the fishery, for a screen or a command."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from assessment_core.language import capitalised, tr
from hcr_desk.fishery.index import Basis
from hcr_desk.fishery.limits import Limit
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.notice import Issued, Lost, differences, figures_of, given_days
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.standing import Standing
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.store import Store


@dataclass(frozen=True)
class Overview:
    standing: Standing
    notices: tuple[Issued, ...]
    lost: tuple[Lost, ...]
    revision: int
    at_sea: dict[Month, int]  # vessels out in a month whose index rose by recovery, and that landed later
    has_positions: bool = False

    @property
    def settings(self) -> Settings:
        return self.standing.settings

    @cached_property
    def latest_notices(self) -> dict[Month, Issued]:
        return {notice.month: notice for notice in self.notices}

    @cached_property
    def binding_notices(self) -> tuple[Issued, ...]:
        """A notice that a restore dropped still bound the fleet."""
        dropped = (lost.terms for lost in self.lost if lost.terms)
        return tuple(sorted((*self.notices, *dropped), key=lambda notice: (notice.month, notice.amendment)))

    def last_issued(self, month: Month) -> Issued | Lost | None:
        """The month's newest notice, even if a restore has dropped it."""
        every: list[Issued | Lost] = [*self.notices, *self.lost]
        return max((notice for notice in every if notice.month == month), key=lambda n: n.amendment, default=None)

    @cached_property
    def outdated(self) -> dict[Month, list[str]]:
        """For each notice whose figures no longer follow from the data: what has changed."""
        return {month: found for month, notice in self.latest_notices.items() if (found := self._drift(notice))}

    def _drift(self, notice: Issued) -> list[str]:
        limit, last = self.standing.limits.get(notice.month), self.last_issued(notice.month)
        if isinstance(last, Lost):
            return [tr("it was replaced by {number}, which a restore dropped from this file", number=last.number)]
        if limit is None:
            return [tr("its index can no longer be worked out, since a return that it rested on is missing")]
        now = figures_of(limit, self.settings, allocated=False)
        if notice.month.last_day < self.standing.today:
            now = replace(now, closed_seasons=notice.figures.closed_seasons)  # too late to tell anyone
        found = differences(notice.figures, now)
        # The register keeps changing, and that is no reason to reopen a month that is over.
        if not found and notice.month.last_day >= self.standing.today:
            with suppress(Refusal):
                if given_days(figures_of(limit, self.settings)) != given_days(notice.figures):
                    found.append(tr("the allocation has changed"))
        return found

    def outdated_sentence(self, month: Month) -> str:
        number = self.latest_notices[month].number
        return tr(
            "Notice {number} no longer matches the data: {changes}.",
            number=number,
            changes="; ".join(self.outdated[month]),
        )

    def marks(self, limit: Limit) -> str:
        """What to put before a limit's sentence, where it is not simply that of an issued notice."""
        marks = [tr("provisional")] if limit.step.provisional else []
        marks += [tr("differs from the issued notice")] if limit.month in self.outdated else []
        marks += [] if limit.month in self.latest_notices else [tr("not yet issued")]
        return f"{capitalised(', '.join(marks))}: " if marks else ""

    def recovery_doubts(self, month: Month) -> list[str]:
        if not self.at_sea.get(month):
            return []
        return [
            tr(
                "Recovery was applied to {month}, when nothing was landed, yet that month had {vessels} at "
                "sea. The stock may not have rested.",
                month=month.name,
                vessels=counted(self.at_sea[month], "vessel"),
            )
        ]

    def cautions(self, month: Month) -> list[str]:
        """What the officer should know before relying on the month's index."""
        return [*self.standing.cautions(month), *self.recovery_doubts(month)]


def overview_in(ledger: Reader, store: Store) -> Overview:
    standing = ledger.standing(store.today)
    aliases = standing.settings.vessel_aliases()
    at_sea = {
        month: len({landing.trip.voyage(aliases)[0] for landing in ledger.at_sea_after(month, standing.entries)})
        for month, step in standing.steps.items()
        if step.basis is Basis.RECOVERY
    }
    notices, lost = tuple(ledger.notices()), tuple(ledger.lost_notices())
    return Overview(standing, notices, lost, ledger.as_of, at_sea, ledger.has_positions())


def overview_of(store: Store) -> Overview:
    with store.reading() as ledger:
        return overview_in(ledger, store)


def revision_of(store: Store) -> int:
    with store.reading() as ledger:
        return ledger.as_of
