"""Stores and finds vessel positions, and the explanations of findings."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime

import msgspec

from assessment_core.language import tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.ledger.connection import Damaged
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.writer import Writer, sha256_of
from hcr_desk.vms.findings import Finding
from hcr_desk.vms.options import Answers
from hcr_desk.vms.positions import Label, Positions, unpacked


@dataclass(frozen=True, kw_only=True)
class PositionFile:
    """Stored as JSON. The file itself is too large to keep."""

    name: str
    sha256: str
    answers: Answers
    spans: tuple[tuple[int, int], ...]  # the first and last second of each period that it covers
    positions: int
    vessels: int
    left_out: int
    remarks: tuple[str, ...]  # the warnings, and why each row was left out


@dataclass(frozen=True)
class PositionImport:
    id: int
    at: datetime
    file: PositionFile
    withdrawn_for: str | None


def position_imports(ledger: Reader) -> list[PositionImport]:
    rows = ledger.db.execute(
        """SELECT one.id, at, about, reason FROM position_import AS one JOIN event ON event.id = one.event_id
        LEFT JOIN position_withdrawal AS gone ON gone.import_id = one.id AND gone.event_id <= :as_of
        WHERE one.event_id <= :as_of ORDER BY one.id""",
        {"as_of": ledger.as_of},
    )
    return [
        PositionImport(key, datetime.fromisoformat(at), msgspec.json.decode(about, type=PositionFile), reason)
        for key, at, about, reason in rows
    ]


def standing_imports(ledger: Reader) -> list[PositionImport]:
    return [one for one in position_imports(ledger) if one.withdrawn_for is None]


def positions_between(ledger: Reader, first: Month, last: Month) -> Iterator[tuple[Label, Positions]]:
    """In the order of their import."""
    rows = ledger.db.execute(
        """SELECT label, sha256, content FROM (
            SELECT label, sha256, max(import_id) AS newest FROM position_block
            WHERE month BETWEEN ? AND ? AND import_id IN (SELECT value FROM json_each(?)) GROUP BY label, sha256
        ) JOIN source USING (sha256) ORDER BY newest""",
        (str(first), str(last), json.dumps([one.id for one in standing_imports(ledger)])),
    )
    for label, sha256, content in rows:
        if sha256_of(content) != sha256:
            raise Damaged(tr("The stored positions are damaged. Restore the fishery from a backup."))
        yield tuple(json.loads(label)), unpacked(content)


def damaged_imports(ledger: Reader) -> list[int]:
    rows = ledger.db.execute("SELECT import_id, sha256, content FROM position_block JOIN source USING (sha256)")
    return sorted({key for key, sha256, content in rows if sha256_of(content) != sha256})


def add_positions(ledger: Writer, file: PositionFile, positions: Mapping[Label, Positions]) -> int:
    key = ledger.insert("position_import", None, ledger.as_of, msgspec.json.encode(file).decode())
    for label, own in positions.items():
        for month, block in own.by_month():
            ledger.insert("position_block", key, json.dumps(label), str(month), ledger.keep(block.packed()))
    return key


def add_withdrawal(ledger: Writer, import_id: int, reason: str) -> None:
    ledger.insert("position_withdrawal", ledger.as_of, import_id, reason)


def _key_of(finding: Finding) -> tuple[str, ...]:
    """A finding that grows or moves is a new one, and needs its own explanation."""
    return str(finding.kind), name_key(finding.vessel), finding.first_day.isoformat(), finding.last_day.isoformat()


def add_explanation(ledger: Writer, finding: Finding, reason: str) -> None:
    ledger.insert("explanation", ledger.as_of, *_key_of(finding), reason)


def explanations(ledger: Reader, findings: tuple[Finding, ...]) -> dict[Finding, str]:
    rows = ledger.db.execute("SELECT * FROM explanation WHERE event_id <= ? ORDER BY event_id", (ledger.as_of,))
    reasons = {tuple(key): reason for _, *key, reason in rows}
    return {finding: reason for finding in findings if (reason := reasons.get(_key_of(finding)))}
