"""Verify, back up and restore, from the window."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from assessment_core.language import Later, tr
from hcr_desk.desk import safety
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger import restoring
from hcr_desk.ledger.backups import DAILY, NOTICE, Backup, folder_of
from hcr_desk.ledger.second_place import second_place_of
from hcr_desk.ledger.store import Store
from hcr_desk.ui.kit import messages
from hcr_desk.ui.kit.form_dialog import ask, choice_input
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.session import Session, fisheries_filter

# By the word in a backup's file name, which stays English.
_CAUSES = {
    DAILY: Later("backup::daily"),
    NOTICE: Later("backup::notice"),
    "manual": Later("backup::manual"),
    "before restore": Later("backup::before restore"),
}


def verify(parent: QWidget, session: Session) -> None:
    result = run_work(parent, tr("Verifying the fishery file"), lambda progress: safety.verify(session.store, progress))
    if result.faults:
        raise Refusal(
            tr(
                "The fishery file failed its check. Restore a backup, and keep this file for the auditor.\n\n{result}",
                result=result,
            )
        )
    messages.inform(parent, str(result))


def back_up(parent: QWidget, session: Session) -> None:
    path = run_work(parent, tr("Backing up"), lambda _: safety.back_up_now(session.store), writes=True)
    try:
        copy = run_work(parent, tr("Copying"), lambda _: safety.copy_to_second_place(session.store), writes=True)
    except Refusal as refusal:
        raise Refusal(
            tr("Saved as:\n{path}\n\nBut no second copy was made. {refusal}", path=path, refusal=refusal)
        ) from refusal
    session.refresh()
    more = (
        tr("And as:\n{copy}", copy=copy)
        if copy
        else tr("That is on this disk. Choose File, Second place for backups, to be safe.")
    )
    messages.inform(parent, tr("Saved as:\n{path}\n\n{more}", path=path, more=more))


def choose_second_place(parent: QWidget, session: Session) -> None:
    present = second_place_of(session.store.path)
    title = tr("Choose a folder on a USB stick, or a synced one")
    if not (name := QFileDialog.getExistingDirectory(parent, title, present.folder if present else "")):
        raise messages.Cancelled
    copy = run_work(parent, tr("Copying"), lambda _: safety.choose_second_place(session.store, Path(name)), writes=True)
    session.refresh()
    messages.inform(parent, tr("Saved as:\n{copy}\n\nA new copy goes there after each notice.", copy=copy))


def settle_date(parent: QWidget, session: Session) -> None:
    """Asks only if the computer's date is in doubt."""
    store, today = session.store, session.store.today
    with store.reading() as ledger:
        doubt = store.date_doubt(ledger)
    if doubt:
        messages.confirm(parent, doubt, tr("Today is {day}", day=day_name(today)))
        store.confirm_date(today)
        session.refresh(tr("The date is confirmed, and recorded in the audit trail."))


def _described(backup: Backup, beside: Path) -> str:
    cause = _CAUSES.get(backup.cause, backup.cause)
    words = f"{day_name(backup.taken_at)} {backup.taken_at:%H:%M:%S} ({cause})"
    return words if backup.path.parent == beside else tr("{backup}, in the second place", backup=words)


def restore(parent: QWidget, store: Store) -> None:
    beside = folder_of(store.path)
    options: dict[Path | None, str] = {
        backup.path: _described(backup, beside) for backup in restoring.all_backups(store.path)
    }
    options[None] = tr("Another file…")

    def take(chosen: Path | None) -> None:
        title = tr("Choose the backup")
        name = chosen or QFileDialog.getOpenFileName(parent, title, str(beside), fisheries_filter())[0]
        if not name:
            raise messages.Cancelled
        backup = Path(name)
        if lost := run_work(parent, tr("Looking at the backups"), lambda _: restoring.lost_by_restoring(store, backup)):
            text = tr(
                "These acts are not in that backup: {numbers}.\nThey still bind and keep their numbers, but their "
                "papers stay in the present file.",
                numbers=restoring.numbers_of(lost),
            )
            messages.confirm(parent, text, tr("Restore anyway"))
        run_work(parent, tr("Restoring"), lambda _: restoring.restore(store, backup), writes=True)

    ask(
        parent,
        tr("Restore a backup"),
        {"backup": choice_input(tr("&Backup"), options, next(iter(options)))},
        lambda values: take(values["backup"]),
        note=tr(
            "{path} goes back to how it was then, without any later return or setting. The present file "
            "is kept among the backups.",
            path=store.path.name,
        ),
        verb=tr("Restore"),
    )
