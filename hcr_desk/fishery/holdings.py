"""Each holder's days, once transfers have moved some and pay-backs have taken others."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from hcr_desk.fishery.acts import PayBack, Transfer
from hcr_desk.fishery.allocation import apportion
from hcr_desk.fishery.holders import Holder
from hcr_desk.fishery.limits import Allowance, Grant
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.terms import Terms


def after_transfers(shares: Mapping[Holder, int], transfers: Iterable[Transfer]) -> Counter[Holder]:
    """The shares with the transfers made. They keep their sum, and nobody gives more than it holds.

    Two holders' transfers to each other are netted first, so that one and its reversal leave nothing behind.
    """
    given: dict[Holder, Counter[Holder]] = {}
    held = Counter(shares)
    for one in transfers:
        given.setdefault(one.giver, Counter())[one.receiver] += one.days
        given.setdefault(one.receiver, Counter())[one.giver] -= one.days
        held[one.giver] -= one.days
        held[one.receiver] += one.days
    # A cut can leave a giver short. Its receivers then hand back in proportion, and may fall short in their turn.
    while short := sorted((holder for holder in given if held[holder] < 0), key=lambda holder: holder.id):
        for giver in short:
            receivers = sorted(+given[giver], key=lambda holder: holder.id)
            handed_back = apportion(max(0, -held[giver]), [given[giver][one] for one in receivers])
            for receiver, days in zip(receivers, handed_back, strict=True):
                given[giver][receiver] -= days
                held[giver] += days
                held[receiver] -= days
    return held


class Holdings:
    """The grants of the fleet and of each holder, under one set of acts."""

    def __init__(self, terms: Terms, transfers: Sequence[Transfer] = (), pay_backs: Sequence[PayBack] = ()) -> None:
        self._terms = terms
        sorted_out: dict[Month | None, list[Transfer]] = {}
        for one in transfers:
            if one.giver.level is terms.level:
                is_of_month = not one.is_of_pool and one.month in terms.month_shares
                sorted_out.setdefault(one.month if is_of_month else None, []).append(one)
        self._pool = after_transfers(terms.pool_shares, sorted_out.get(None, ()))
        self._months = {
            month: after_transfers(shares, sorted_out.get(month, ())) for month, shares in terms.month_shares.items()
        }
        self._transfers = [one for own in sorted_out.values() for one in own]
        self._paid_back: dict[Holder | None, Counter[Month]] = {None: Counter()}
        self._spilt = Counter[Holder | None]()
        self.unpaid_days = Counter[Holder]()  # what a holder owes beyond what its month and the quarter's pool hold
        for pay_back in pay_backs:
            if terms.level is None:
                self._paid_back[None][pay_back.month] += pay_back.days
            else:
                for holder, days in self._borne(pay_back).items():
                    self._forfeit(holder, pay_back.month, days)

    def _forfeit(self, holder: Holder, month: Month, days: int) -> None:
        """The fleet loses only what the holder does, so that no other holder pays for it."""
        paid = self._paid_back.setdefault(holder, Counter())
        from_pool = self._spilt[holder] + sum(days for other, days in paid.items() if other not in self._months)
        pool_left = self._pool[holder] - from_pool
        in_month = min(days, self._months[month][holder] - paid[month] if month in self._months else pool_left)
        spilt = min(days - in_month, pool_left) if month in self._months else 0
        for who in (holder, None):
            self._paid_back[who][month] += in_month
            self._spilt[who] += spilt
        self.unpaid_days += Counter({holder: days - in_month - spilt})

    def _borne(self, pay_back: PayBack) -> Mapping[Holder, int]:
        """Who forfeits the days. The quarter may be shared at another level than the one of the breach."""
        terms, owing = self._terms, pay_back.holder
        if owing is None:
            return terms.divided(pay_back.days, [Allowance(pay_back.month, 1, None)])
        if owing.level is terms.level:
            return {owing: pay_back.days}
        own = sorted((one for one in terms.holders if one.key[0] == owing.key[0]), key=lambda one: one.id)
        return dict(zip(own, apportion(pay_back.days, [1] * len(own)), strict=True)) if own else {owing: pay_back.days}

    @property
    def debtors(self) -> list[Holder]:
        return [holder for holder in self._paid_back if holder]

    def undelivered_days(self) -> dict[Holder, int]:
        """For each holder that gets fewer days than were transferred to it, because of a cut: how many fewer."""
        missing = Counter[Holder]()
        for one in self._transfers:
            missing.update({one.receiver: one.days, one.giver: -one.days})
        for shares in (self._terms.pool_shares, *self._terms.month_shares.values()):
            missing.update(shares)
        for held in (self._pool, *self._months.values()):
            missing.subtract(held)
        return +missing

    def grant(self, holder: Holder | None) -> Grant:
        """The fleet's, where `holder` is None."""
        paid_back = self._paid_back.get(holder, Counter())
        if holder is None:
            return replace(self._terms.fleet, paid_back_days=paid_back, spilt_days=self._spilt[None])
        restricted = {month: shares[holder] for month, shares in self._months.items()}
        return Grant(
            month=self._terms.month,
            quarter_days=self._pool[holder] + sum(restricted.values()),
            restricted_days=restricted,
            paid_back_days=paid_back,
            spilt_days=self._spilt[holder],
        )
