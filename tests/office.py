"""Drives the real commands on a fishery in a temporary folder. All names in the tests are invented."""

import io
import json
import shutil
import subprocess
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import count
from pathlib import Path
from unittest.mock import patch

import openpyxl
import pytest
from pypdf import PdfReader

from hcr_desk.__main__ import main
from hcr_desk.desk.settings import setup
from hcr_desk.ledger.store import Store

ROOT = Path(__file__).parent.parent
WORKED_EXAMPLE = ROOT / "tests" / "cases" / "rule-worked-example.csv"
HEADER = "Vessel,Departure date,Return date,Catch (kg)"
ODD_NAME = "S&P <Zeevis> Ñandú"

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice Calc is not installed")


@dataclass
class Result:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def command(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        code = main([str(argument) for argument in arguments])
    return Result(code, out.getvalue(), err.getvalue())


@contextmanager
def clock_at(day):
    """Sets the clock that the commands read. None leaves it alone."""

    class Stopped(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.fromisoformat(day) if day else datetime.now(tz)

    with patch("hcr_desk.ledger.store.datetime", Stopped):
        yield


class Office:
    today = None  # set it to run the commands on another day

    def __init__(self, folder, *processors, preset="guyana-status-quo", flags=()):
        self.folder, self.path, self._numbers = folder, folder / "test.hcr", count(1)
        names = [part for name in processors or ["Alpha"] for part in ("--processor", name)]
        self.ok("init", "--preset", preset, *names, *flags)

    @property
    def store(self):
        return self.on(self.today) if self.today else Store(self.path)

    def on(self, day):
        return Store(self.path, lambda: datetime.fromisoformat(day).astimezone())

    def run(self, name, *arguments):
        with clock_at(self.today):
            return command(name, self.path, *arguments)

    def ok(self, name, *arguments):
        result = self.run(name, *arguments)
        assert result.code == 0, result.err
        return result

    def refused(self, name, *arguments):
        """The message of a command that must exit with 1 and leave the file as it was."""
        before = self.path.read_bytes()
        result = self.run(name, *arguments)
        assert result.code == 1, result.out + result.err
        assert self.path.read_bytes() == before
        return result.err

    def file(self, *lines):
        path = self.folder / f"return{next(self._numbers)}.csv"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    def take(self, path, *flags, processor="Alpha"):
        return self.ok("import", path, "--processor", processor, "--json", *flags).json

    def trips(self, *rows, flags=(), processor="Alpha"):
        return self.take(self.file(HEADER, *rows), *flags, processor=processor)

    def totals(self, *rows, flags=(), processor="Alpha"):
        return self.take(self.file("month,catch_kg,effort_days", *rows), *flags, processor=processor)

    def status(self):
        return self.ok("status", "--json").json

    def months(self):
        return {month["month"]: month for month in self.status()["months"]}

    def limits(self):
        return {limit["month"]: limit for limit in self.status()["limits"]}

    def figures(self, month):
        return tuple(self.months()[month][key] for key in ("catch_kg", "effort_days"))

    def change(self, **sections):
        before = setup.settings_of(self.store)
        setup.change_settings(self.store, before, replace(before, **sections))

    def notice(self, month, *flags):
        out = self.folder / f"notice{next(self._numbers)}.pdf"
        self.ok("notice", "--month", month, "--out", out, *flags)
        return out.read_bytes()

    def issue(self, month, day, *flags):
        self.today = day
        return self.notice(month, "--issue", *flags)

    def account(self, month):
        return self.ok("account", "--month", month, "--json").json

    def holders(self, month):
        return {holder["holder"]: holder for holder in self.account(month)["holders"]}

    def letters(self, month, number=None):
        """Each letter's text, by company: those of the month's notice, or of the transfer with that number."""
        self.ok("letters", "--month", month, "--out", folder := self.folder / f"letters{next(self._numbers)}")
        found = ((*path.stem.split(" ", 1), path) for path in folder.iterdir())
        wanted = ((company, path) for own, company, path in found if (own == number if number else "-T" not in own))
        return {company: text_in(path.read_bytes()) for company, path in wanted}

    def report(self, *flags):
        self.ok("report", *flags, "--out", out := self.folder / f"report{next(self._numbers)}.pdf")
        return text_in(out.read_bytes())


def fleet_of(vessels, first_day, last_day, rate=300, name="Boat"):
    """Rows of trips, one for each vessel."""
    days = (datetime.fromisoformat(last_day) - datetime.fromisoformat(first_day)).days + 1
    return [f"{name} {number},{first_day},{last_day},{days * rate}" for number in range(1, vessels + 1)]


def codes(report):
    return [problem["code"] for problem in report["problems"]]


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def text_in(pdf):
    return " ".join(pages_of(pdf))


def cells_in(path):
    return [
        cell
        for sheet in openpyxl.load_workbook(path)
        for row in sheet.iter_rows()
        for cell in row
        if cell.value is not None
    ]


def libreoffice(folder, kind, *paths):
    """Has LibreOffice open, recalculate and save each file."""
    out, profile = folder / f"saved as {kind}", (folder.parent / "libreoffice").as_uri()
    arguments = [f"-env:UserInstallation={profile}", "--headless", "--convert-to", kind, "--outdir", out, *paths]
    subprocess.run([shutil.which("soffice"), *arguments], check=True, capture_output=True, timeout=180)
    return [out / f"{path.stem}.{kind}" for path in paths]
