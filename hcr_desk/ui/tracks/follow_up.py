"""What the officer does about a finding or an unknown name."""

from collections import Counter

from PySide6.QtWidgets import QWidget

from assessment_core.language import tr
from hcr_desk.desk.tracks import checking
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.reports.track_words import finding_in_full
from hcr_desk.ui.kit.form_dialog import ask, choice_input, lines_input
from hcr_desk.ui.kit.messages import confirm
from hcr_desk.ui.parts.drafts import prepare_drafts
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.settings.section import save
from hcr_desk.vms.check import Check
from hcr_desk.vms.findings import Finding


def explain(parent: QWidget, session: Session, finding: Finding) -> None:
    ask(
        parent,
        tr("Mark as explained"),
        {"reason": lines_input(tr("&Reason"), lines=3)},
        lambda values: checking.explain(session.store, finding, values["reason"]),
        note=f"{finding_in_full(finding)}\n\n{tr('The reason goes in the audit trail and the report.')}",
    )
    session.refresh(tr("The finding is marked as explained."))


def reopen(parent: QWidget, session: Session, finding: Finding) -> None:
    confirm(parent, finding_in_full(finding), tr("Open it again"))
    checking.explain(session.store, finding, None)
    session.refresh(tr("The finding is open again."))


def write_query(parent: QWidget, session: Session, check: Check, finding: Finding) -> None:
    """To the processor that declared the trip, or else the one that the vessel lands at most."""
    from hcr_desk.desk.papers import mailing

    settings = session.view.settings
    trips = [finding.trip] if finding.trip else check.vessel(finding.vessel).comparison.trips
    usual = Counter(trip.landing.processor_id for trip in trips if trip.landing.processor_id is not None)
    names = {one.name: one.name for one in settings.processors}
    likely = settings.processor_name(usual.most_common(1)[0][0]) if usual else ""

    def write(values: dict[str, str]) -> None:
        if not values["processor"]:
            raise Refusal(tr("Choose the processor first."))
        prepare_drafts(parent, session, lambda: mailing.track_query(settings, values["processor"], finding))

    ask(
        parent,
        tr("Query on {vessel}", vessel=finding.vessel),
        {"processor": choice_input(tr("&Processor"), names if likely else {"": tr("Choose…"), **names}, likely)},
        write,
        note=f"{finding_in_full(finding)}\n\n{tr('The draft gives the dates, and no places. Nothing is sent.')}",
        verb=tr("Prepare the mail"),
    )


def match_name(parent: QWidget, session: Session, check: Check, chosen: str) -> None:
    before = session.view.settings
    names = [*(one.vessel for one in check.vessels if not one.is_known), *(one.name for one in before.beacons)]
    vessels = {"": tr("Not known"), **{name: name for name in checking.vessel_names(session.store)}}
    if not names:
        raise Refusal(tr("Every name in this month's positions is a known vessel."))
    ask(
        parent,
        tr("Match a name"),
        {
            "name": choice_input(tr("&Name in the position files"), {name: name for name in names}, chosen),
            "vessel": choice_input(tr("It is this &vessel"), vessels, ""),
        },
        lambda values: save(parent, session, before, checking.with_beacon(before, values["name"], values["vessel"])),
    )
