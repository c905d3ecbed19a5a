"""One consistent look at the fishery, for a screen or a command."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from hcr_desk.fishery.months import Month
from hcr_desk.fishery.notice import Issued, Lost, differences, figures_of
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

    @property
    def settings(self) -> Settings:
        return self.standing.settings

    @cached_property
    def latest_notices(self) -> dict[Month, Issued]:
        return {notice.month: notice for notice in self.notices}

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
            return [f"it was replaced by {last.number}, which a restore dropped from this file"]
        if limit is None:
            return ["its index can no longer be worked out, since a return that it rested on is missing"]
        found = differences(notice.figures, figures_of(limit, self.settings, allocated=False))
        # The register keeps changing, and that is no reason to reopen a month that is over.
        if not found and notice.month.last_day >= self.standing.today:
            with suppress(Refusal):
                now, then = figures_of(limit, self.settings).portions, notice.figures.portions
                if [(p.company, p.licence, p.days) for p in now] != [(p.company, p.licence, p.days) for p in then]:
                    found.append("the allocation has changed")
        return found

    def outdated_sentence(self, month: Month) -> str:
        number = self.latest_notices[month].number
        return f"Notice {number} no longer matches the data: {'; '.join(self.outdated[month])}."


def overview_in(ledger: Reader, store: Store) -> Overview:
    return Overview(ledger.standing(store.today), tuple(ledger.notices()), tuple(ledger.lost_notices()), ledger.as_of)


def overview_of(store: Store) -> Overview:
    with store.reading() as ledger:
        return overview_in(ledger, store)


def revision_of(store: Store) -> int:
    with store.reading() as ledger:
        return ledger.as_of
