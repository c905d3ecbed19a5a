"""Commands for contacts and mail drafts. Nothing is sent."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from hcr_desk.cli.arguments import Fishery, InLanguage, MonthOption
from hcr_desk.cli.settings import change
from hcr_desk.desk.settings import address_book, setup
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger.store import Store


class MailKind(StrEnum):
    NOTICE = "notice"
    REMINDER = "reminder"
    FORMS = "forms"
    STATEMENTS = "statements"


def contact(
    fishery: Fishery,
    name: Annotated[str, typer.Argument(metavar="NAME", help="A processor or a company.")],
    more: Annotated[list[str] | None, typer.Argument(metavar="[ADDRESS]...", help="More, after --email.")] = None,
    email: Annotated[list[str] | None, typer.Option(metavar="ADDRESS", help="Repeats.")] = None,
    remove: Annotated[bool, typer.Option("--remove", help="Forget its addresses.")] = False,
) -> None:
    """Set the mail addresses of a processor or a company. They replace any that it had."""
    if bool(email) == remove or (remove and more):
        raise typer.BadParameter("Give either --email ADDRESS or --remove.")
    before = setup.settings_of(Store(fishery))
    if remove:
        after = address_book.without_contact(before, name)
        if after == before:
            raise Refusal(f"No contact is on file for '{name}'.")
    else:
        after = address_book.with_contact(before, name, [*(email or ()), *(more or ())])
    change(fishery, contacts=after.contacts)


def mail(
    kind: Annotated[MailKind, typer.Argument(metavar="notice|reminder|forms|statements")],
    fishery: Fishery,
    month: MonthOption,
    out: Annotated[Path, typer.Option(metavar="DIR")],
    language: InLanguage = None,
) -> None:
    """Write a mail draft (.eml) for each recipient."""
    from hcr_desk.desk.papers import mailing

    store = Store(fishery)
    if kind is MailKind.NOTICE and language:
        raise typer.BadParameter("A notice is mailed in the language that it was issued in.")
    others = {
        MailKind.REMINDER: mailing.reminders,
        MailKind.FORMS: mailing.forms,
        MailKind.STATEMENTS: mailing.statements,
    }
    made = mailing.notice(store, month) if kind is MailKind.NOTICE else others[kind](store, month, language)
    saved = made.save_in(out)
    print("Saved, and not sent:", *saved, sep="\n  ")
    warnings = made.warnings
    if older := [path for path in out.glob("*.eml") if path not in saved]:
        warnings.append(f"{out} holds {len(older)} other drafts, which may be out of date.")
    for warning in warnings:
        print(f"Warning: {warning}")
