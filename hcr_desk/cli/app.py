"""The `hcr-desk` command. Exit status: 0 done, 1 refused with nothing changed, 2 wrong call."""

import sys
from collections.abc import Callable, Sequence
from typing import Annotated

import typer

from hcr_desk import __version__
from hcr_desk.cli import account, acts, assess, documents, intake, mail, method, safety, settings, status, vms
from hcr_desk.cli.arguments import Windows
from hcr_desk.fishery.refusal import Refusal

COMMANDS: dict[str, Callable[..., None]] = {
    "demo": settings.demo,
    "init": settings.init,
    "import": intake.import_,
    "mend": intake.mend,
    "layout": intake.layout,
    "nil": intake.nil,
    "waive": intake.waive,
    "imports": status.imports,
    "withdraw": intake.withdraw,
    "status": status.status,
    "account": account.account,
    "notice": documents.notice,
    "letters": documents.letters,
    "template": documents.template,
    "statement": documents.statement,
    "export": documents.export,
    "report": documents.report,
    "audit-pack": documents.audit_pack,
    "trail": documents.trail,
    "fao": documents.fao,
    "contact": mail.contact,
    "mail": mail.mail,
    "parameters": settings.parameters,
    "closed-season": settings.closed_season,
    "vessels": account.vessels,
    "allocation": account.allocation,
    "transfer": acts.transfer,
    "record-notice": acts.record_notice,
    "decline": acts.decline,
    "acts": acts.acts,
    "cases": acts.cases,
    "case": acts.case,
    "method": method.method,
    "verify": safety.verify,
    "backup": safety.backup,
    "restore": safety.restore,
    "confirm-date": safety.confirm_date,
    "selftest": safety.selftest,
}
NAMES = {*COMMANDS, "assess", "vms"}


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"HCR Desk {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Runs a harvest control rule. With no command, `hcr-desk [FISHERY]` opens the window."""


def build_app() -> typer.Typer:
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None, callback=_root)
    for name, command in COMMANDS.items():
        app.command(name)(command)
    group = typer.Typer(rich_markup_mode=None, help="Fit a stock model, test a rule, and adopt reference points.")
    for command in assess.COMMANDS:
        group.command()(command)
    app.add_typer(group, name="assess")
    group = typer.Typer(rich_markup_mode=None, help="Check declared days at sea against vessel positions.")
    for name, command in vms.COMMANDS.items():
        group.command(name)(command)
    app.add_typer(group, name="vms")
    return app


def run(arguments: Sequence[str], windows: Windows) -> int:
    try:
        build_app()(list(arguments), prog_name="hcr-desk", obj=windows)
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        return 1
    except SystemExit as end:
        return int(end.code or 0)
    return 0
