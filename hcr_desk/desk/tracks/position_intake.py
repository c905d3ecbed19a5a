"""Takes a file of vessel positions into the record."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from assessment_core.language import tr
from hcr_desk.desk.bulk import collector_paused
from hcr_desk.desk.tracks.checking import by_vessel, identities_in
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger import tracks
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import sha256_of
from hcr_desk.sheets.formats.detect import file_bytes
from hcr_desk.sheets.grid import text_of
from hcr_desk.sheets.problems import Code, Problem, Severity, Unreadable
from hcr_desk.sheets.questions import Question
from hcr_desk.vms.identity import Identities
from hcr_desk.vms.options import Answers
from hcr_desk.vms.ports import ports_of
from hcr_desk.vms.positions import DAY, Label, Positions, day_at, distance_km, month_at
from hcr_desk.vms.questions import questions_about
from hcr_desk.vms.reading import Reading, read_positions
from hcr_desk.vms.rows import Context

MOST_BYTES = 300_000_000
_SAME_PLACE_KM = 0.2
_LONGEST_SILENCE = 90 * DAY


@dataclass(frozen=True, kw_only=True)
class PositionReview:
    """What importing a file would do. Nothing is stored."""

    name: str
    answers: Answers
    reading: Reading
    file: tracks.PositionFile | None = None  # None while a problem stops it
    new: int = 0  # positions that are not on file, or that correct one
    hours_from_utc: float = 0
    revision: int = 0

    @property
    def questions(self) -> list[Question[Answers]]:
        return questions_about(self.reading.stops)

    @property
    def sentences(self) -> list[str]:
        """What stops the file comes first."""
        problems = sorted(self.reading.problems, key=lambda problem: problem.code.severity is not Severity.STOP)
        return [problem.sentence(self.name) for problem in problems]

    @property
    def summary(self) -> str:
        assert self.file
        spans = ([day_name(day_at(at, self.hours_from_utc)) for at in span] for span in self.file.spans)
        words = tr(
            "{file}: {positions} of {vessels}, {periods}.",
            file=self.name,
            positions=counted(self.file.positions, "position"),
            vessels=counted(self.file.vessels, "vessel"),
            periods=listed(tr("from {first} to {last}", first=first, last=last) for first, last in spans),
        )
        if not self.new:
            words += " " + tr("All are already on file, so nothing is added.")
        elif self.new < self.file.positions:
            words += " " + tr("Of these, {count:,} are new.", count=self.new)
        if self.file.left_out:
            words += " " + tr("Left out: {rows}.", rows=counted(self.file.left_out, "row"))
        return words


@collector_paused()
def review_positions(store: Store, path: Path, answers: Answers) -> PositionReview:
    name = text_of(path.name)
    with store.reading() as ledger:
        settings, revision = ledger.settings(), ledger.as_of
        identities = identities_in(ledger, settings, ledger.entries())
    if answers.hours_from_utc is not None:
        settings = replace(settings, utc_offset_hours=answers.hours_from_utc)
    try:
        content = file_bytes(path, MOST_BYTES)
        if (hours := settings.hours_from_utc) is None:
            raise Unreadable(Code.OFFSET_NEEDED, tr("Say how many hours this fishery's local time is from UTC."))
    except Unreadable as fault:
        return PositionReview(
            name=name, answers=answers, reading=Reading(problems=[Problem(fault.code, fault.message)])
        )
    reading = read_positions(content, answers, Context(ports_of(settings), identities, hours, store.clock()))
    if reading.stops:
        return PositionReview(name=name, answers=answers, reading=reading)
    vessels, sha256 = by_vessel(reading.positions.items(), identities.names_for(reading.positions)), sha256_of(content)
    spans = _spans_of(vessels.values())
    with store.reading() as ledger:
        stored = list(tracks.positions_between(ledger, month_at(spans[0][0]), month_at(spans[-1][1])))
        twin = next((one for one in tracks.standing_imports(ledger) if one.file.sha256 == sha256), None)
    added, moved = _against_the_record(reading, stored, identities)
    if twin and (added or moved):
        message = tr(
            "This file is position import {number}, which was read with other answers. Withdraw that first.",
            number=twin.id,
        )
        return PositionReview(
            name=name, answers=answers, reading=Reading(problems=[Problem(Code.ALREADY_REPORTED, message)])
        )
    reading.problems[:0] = _about_the_vessels(reading, identities, vessels, moved)
    file = tracks.PositionFile(
        name=name,
        sha256=sha256,
        answers=answers,
        spans=spans,
        positions=sum(map(len, vessels.values())),
        vessels=len(vessels),
        left_out=reading.left_out,
        remarks=tuple(problem.sentence(name) for problem in reading.problems),
    )
    return PositionReview(
        name=name,
        answers=answers,
        reading=reading,
        file=file,
        new=added + moved,
        hours_from_utc=hours,
        revision=revision,
    )


def _spans_of(vessels: Iterable[Positions]) -> tuple[tuple[int, int], ...]:
    """A few rows with a wrong year must not make the years between look covered."""
    spans: list[tuple[int, int]] = []
    for first, last in sorted(span for own in vessels for span in own.spans(_LONGEST_SILENCE)):
        if spans and first - spans[-1][1] <= _LONGEST_SILENCE:
            spans[-1] = spans[-1][0], max(last, spans[-1][1])
        else:
            spans.append((first, last))
    return tuple(spans)


def _against_the_record(
    reading: Reading, on_file: list[tuple[Label, Positions]], identities: Identities
) -> tuple[int, int]:
    """How many positions are at a new moment, and how many put a known moment in another place."""
    names = identities.names_for({*reading.positions, *(label for label, _ in on_file)})
    stored, added, moved = by_vessel(on_file, names), 0, 0
    for vessel, own in by_vessel(reading.positions.items(), names).items():
        if (old := stored.get(vessel)) is None:
            added += len(own)
            continue
        _, here, there = np.intersect1d(own.seconds, old.seconds, assume_unique=True, return_indices=True)
        added += len(own) - len(here)
        moved += int((distance_km(own.lat[here], own.lon[here], old.lat[there], old.lon[there]) > _SAME_PLACE_KM).sum())
    return added, moved


def _about_the_vessels(
    reading: Reading, identities: Identities, vessels: Mapping[str, Positions], moved: int
) -> Iterator[Problem]:
    if unknown := [name for name in vessels if not identities.is_known(name)]:
        message = tr(
            "Not in the register or in any return: {names}. Their positions are kept under those names, until you "
            "say which vessels they are.",
            names=listed(unknown),
        )
        yield Problem(Code.UNKNOWN_VESSEL, message)
    for label in reading.positions:
        if len(names := identities.matches(label)) > 1:
            message = tr(
                "'{label}' fits {names}. It is taken as the first.", label=", ".join(label), names=listed(names)
            )
            yield Problem(Code.ASSUMED, message)
    if moved:
        message = tr("This file gives another place for {positions} on file.", positions=counted(moved, "position"))
        yield Problem(Code.CHANGED, message)


def accept_positions(store: Store, review: PositionReview) -> int | None:
    """The import's number, or None where the file adds nothing."""
    if review.file is None:
        raise Refusal("\n".join([*review.sentences[:30], tr("Nothing was changed.")]))
    if not review.new:
        return None
    with store.writing() as ledger:
        if ledger.as_of != review.revision:
            raise Refusal(tr("The fishery file changed while the positions were being read. Import them again."))
        settings = ledger.settings()
        ledger.record("positions", review.summary)
        if settings.hours_from_utc != review.hours_from_utc:
            ledger.put_settings(replace(settings, utc_offset_hours=review.hours_from_utc))
        return tracks.add_positions(ledger, review.file, review.reading.positions)
