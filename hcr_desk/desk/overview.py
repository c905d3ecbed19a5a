"""One consistent look at the fishery, for a screen or a command."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from assessment_core.language import capitalised, tr
from hcr_desk.fishery.act_book import ActBook
from hcr_desk.fishery.acts import Declined, Issued, Notice, PaperNotice
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.cases import Case, cases_in
from hcr_desk.fishery.drafting import allocation_has_changed, on_todays_data, stated_limit
from hcr_desk.fishery.index import Basis
from hcr_desk.fishery.limits import Limit, Status
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.notice import Figures, differences
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.standing import Standing
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.store import Store


@dataclass(frozen=True)
class Overview:
    standing: Standing
    acts: ActBook
    revision: int
    at_sea: dict[Month, int]  # vessels out in a month whose index rose by recovery, and that landed later
    has_positions: bool = False

    @property
    def settings(self) -> Settings:
        return self.standing.settings

    @cached_property
    def notices(self) -> list[Issued | PaperNotice]:
        """By month, first to last. One of the desk's that a restore dropped is left out: it cannot be shown."""
        every = (notice for versions in self.acts.versions.values() for _, notice in versions)
        return [
            one for one in every if isinstance(one, PaperNotice) or (isinstance(one, Issued) and not one.is_dropped)
        ]

    @cached_property
    def latest_notices(self) -> dict[Month, Notice]:
        return {notice.month: notice for notice in self.notices}

    @cached_property
    def cases(self) -> list[Case]:
        return cases_in(self.acts)

    def on_todays_data(self, notice: Issued) -> Figures | None:
        """None where its index can no longer be worked out."""
        limit = self.standing.limits.get(notice.month)
        if limit is None:
            return None
        now = on_todays_data(notice, limit, self.settings)
        is_over = notice.month.last_day < self.standing.today  # too late to tell anyone of a season
        return replace(now, closed_seasons=notice.figures.closed_seasons) if is_over else now

    @cached_property
    def _drifts(self) -> dict[Month, list[str]]:
        issued = (notice for notice in self.latest_notices.values() if isinstance(notice, Issued))
        return {notice.month: found for notice in issued if (found := self._drift(notice))}

    def _drift(self, notice: Issued) -> list[str]:
        last, now = self.acts.last_issued(notice.month), self.on_todays_data(notice)
        if last and last is not notice:
            return [tr("it was replaced by {number}, which a restore dropped from this file", number=last.number)]
        if now is None:
            return [tr("its index can no longer be worked out, since a return that it rested on is missing")]
        limit = self.standing.limits[notice.month]
        if notice.departure and notice.departure.by_rule.is_like(limit.allowance):
            # The ministry set its figure knowing what the rule gave, and the rule still gives that.
            now = replace(notice.figures, closed_seasons=now.closed_seasons)
        if any(later.month > notice.month for later in self.acts.latest_in(notice.month.quarter)):
            # A later notice has restated the quarter.
            now = replace(now, quarter_limit_days=notice.figures.quarter_limit_days, days_left=notice.figures.days_left)
        found = differences(notice.figures, now)
        # Settings keep changing, and that is no reason to reopen a month that is over, or one with nothing to share.
        is_live = notice.month.last_day >= self.standing.today and notice.figures.status is not Status.CLOSED
        if not found and is_live and allocation_has_changed(notice, self.acts, self.settings):
            found.append(tr("the allocation has changed"))
        return found

    @cached_property
    def kept(self) -> dict[Month, Declined]:
        """The notices that the ministry chose to keep, where the data have not changed again since."""
        found = {}
        for declined in self.acts.all_of(Declined):
            notice = self.latest_notices.get(declined.month)
            if isinstance(notice, Issued) and notice.number == declined.notice and notice.month in self._drifts:
                then, now = declined.by_data, self.on_todays_data(notice)
                if then and now and notice.month.last_day < self.standing.today:
                    then = replace(then, closed_seasons=now.closed_seasons)
                if not differences(then, now) if then and now else then is now:
                    found[notice.month] = declined
        return found

    @cached_property
    def outdated(self) -> dict[Month, list[str]]:
        """For each notice that awaits a decision because its figures no longer follow from the data: what changed."""
        return {month: changes for month, changes in self._drifts.items() if month not in self.kept}

    def stated_limit(self, month: Month) -> Limit | None:
        """The month's limit as its notice has it; or, where one is to be issued or amended, as the draft would."""
        limit, notice = self.standing.limits.get(month), self.latest_notices.get(month)
        stands = notice and (month not in self.outdated or (isinstance(notice, Issued) and notice.departure))
        return limit and stated_limit(limit, self.acts, notice.figures.allowance(month) if notice and stands else None)

    def outdated_sentence(self, month: Month) -> str:
        number = self.latest_notices[month].number
        return tr(
            "Notice {number} no longer matches the data: {changes}.",
            number=number,
            changes="; ".join(self._drifts[month]),
        )

    def marks(self, limit: Limit) -> str:
        """What to put before a limit's sentence, where it is not simply that of an issued notice."""
        marks = [tr("provisional")] if limit.step.provisional else []
        marks += [tr("an amendment is to be decided")] if limit.month in self.outdated else []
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
    return Overview(standing, ledger.acts(), ledger.as_of, at_sea, ledger.has_positions())


def overview_of(store: Store) -> Overview:
    with store.reading() as ledger:
        return overview_in(ledger, store)


def revision_of(store: Store) -> int:
    with store.reading() as ledger:
        return ledger.as_of


def books_in(ledger: Reader, view: Overview, months: Iterable[Month]) -> Books:
    """Enough to account for these months and the rest of their quarters."""
    return ledger.books(view.standing, view.acts, months)


def books_of(store: Store, view: Overview, months: Iterable[Month]) -> Books:
    with store.reading() as ledger:
        return books_in(ledger.at(view.revision), view, months)
