"""Verify, back up and restore, from the window."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from hcr_desk.desk import safety
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger.backups import backups_of, folder_of
from hcr_desk.ledger.store import Store
from hcr_desk.ui.kit import messages
from hcr_desk.ui.kit.form_dialog import ask, choice_input
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.session import Session


def verify(parent: QWidget, session: Session) -> None:
    result = run_work(parent, "Verifying the fishery file", lambda progress: safety.verify(session.store, progress))
    if result.faults:
        raise Refusal(
            f"The fishery file failed its check. Restore a backup, and keep this file for the auditor.\n\n{result}"
        )
    messages.inform(parent, str(result))


def back_up(parent: QWidget, session: Session) -> None:
    path = run_work(parent, "Backing up", lambda _: safety.back_up_now(session.store), writes=True)
    messages.inform(parent, f"Saved as:\n{path}\n\nCopy it to another disk now and then.")


def restore(parent: QWidget, store: Store) -> None:
    options: dict[Path, str] = {
        backup.path: f"{day_name(backup.taken_at)} {backup.taken_at:%H:%M:%S} ({backup.cause})"
        for backup in backups_of(store.path)
    }
    if not options:
        raise Refusal(f"There are no backups in {folder_of(store.path)}.")

    def take(backup: Path) -> None:
        if lost := run_work(parent, "Looking at the backups", lambda _: store.lost_by_restoring(backup)):
            numbers = listed(entry.number for entry in lost)
            text = f"These issued notices are not in that backup: {numbers}.\nTheir numbers will not be used again."
            messages.confirm(parent, text, "Restore anyway")
        run_work(parent, "Restoring", lambda _: store.restore(backup), writes=True)

    ask(
        parent,
        "Restore a backup",
        {"backup": choice_input("&Backup", options, None)},
        lambda values: take(values["backup"]),
        note=f"{store.path.name} goes back to how it was then, without any later return or notice. "
        "The present file is kept among the backups.",
        verb="Restore",
    )
