"""A return on its way in: the file, what the officer says about it, and the review of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import PurePath

from assessment_core.language import tr
from hcr_desk.desk.effects import Change, Effect, effects_between
from hcr_desk.desk.intake.coverage import Batch
from hcr_desk.desk.intake.recognition import Likeness, Past, likenesses, recognised
from hcr_desk.desk.records import original
from hcr_desk.desk.settings.address_book import processor_at
from hcr_desk.desk.uploads import Upload
from hcr_desk.fishery.matching import names_in
from hcr_desk.fishery.months import Month, month_list
from hcr_desk.fishery.names import counted, listed, name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Processor
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import Entry
from hcr_desk.ledger.store import Store
from hcr_desk.ledger.writer import sha256_of
from hcr_desk.returns.locate.declaration import declaration_of
from hcr_desk.returns.mends import Mend
from hcr_desk.returns.model.options import Habits, Options
from hcr_desk.returns.reading import Reading
from hcr_desk.returns.vocabulary.labels import label_of
from hcr_desk.sheets.formats.detect import read_sheets
from hcr_desk.sheets.grid import text_of
from hcr_desk.sheets.problems import Problem, Severity
from hcr_desk.sheets.questions import Question


class Mode(StrEnum):
    REPLACE = "replace"
    ADD = "add"


@dataclass(frozen=True, kw_only=True)
class Request:
    processor: str | None  # None for totals of the whole fleet
    is_presumed: bool = False  # the processor is the mail's sender, and nobody has confirmed it
    options: Options = field(default_factory=Options)
    months: tuple[Month, ...] = ()
    mode: Mode | None = None
    skip_invalid: bool = False
    each_processor: bool = False  # with no processor: credit each that the file names with its own rows
    reports_months: bool = True  # False for a landing that is only part of a return
    mends: tuple[Mend, ...] = ()
    typed_from: str = ""  # where figures that the officer typed in came from
    corrects: int | None = None  # the import that this reads again
    habits: Habits | None = None  # in place of the processor's


@dataclass
class Review:
    upload: Upload
    request: Request
    processor_id: int | None
    revision: int  # the ledger's last event when the review was made
    before: Standing
    after: Standing
    reading: Reading = field(default_factory=Reading)
    problems: list[Problem] = field(default_factory=list)
    batches: list[Batch] = field(default_factory=list)
    replaces: list[Entry] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    unknown_vessels: dict[str, str] = field(default_factory=dict)  # name: the nearest known name
    known_vessels: list[str] = field(default_factory=list)
    same_as: int | None = None  # the import that already holds this file, read this way
    questions: list[Question[Options]] = field(default_factory=list)  # each is among the problems too
    mends: list[Mend] = field(default_factory=list)
    replaced_trips: dict[int, tuple[int, ...]] = field(default_factory=dict)  # stored trips, by id() of the new one
    fingerprint: str = ""  # of the file's figures
    habitual: list[Problem] = field(default_factory=list)  # warnings on the layout, accepted with the last file

    @property
    def processor_name(self) -> str:
        return listed(map(self.before.settings.processor_name, self.senders))

    @property
    def senders(self) -> list[int | None]:
        return list(dict.fromkeys(batch.entry.processor_id for batch in self.batches)) or [self.processor_id]

    def months_of(self, sender: int | None) -> list[Month]:
        return sorted({b.entry.month for b in self.batches if b.entry.declared and b.entry.processor_id == sender})

    @property
    def coverage(self) -> str:
        """The months that it reports, in words."""
        touched = month_list(sorted({batch.entry.month for batch in self.batches}))
        return month_list(self.months) if self.months else tr("part of {months}", months=touched)

    @property
    def months(self) -> list[Month]:
        return sorted({batch.entry.month for batch in self.batches if batch.entry.declared})

    @property
    def blocking(self) -> list[Problem]:
        passed = (Severity.WARNING, Severity.INVALID) if self.request.skip_invalid else (Severity.WARNING,)
        return [problem for problem in self.problems if problem.code.severity not in passed]

    @property
    def to_tick(self) -> list[Problem]:
        return [problem for problem in self.problems if not problem.blocks and problem not in self.habitual]

    @property
    def effects(self) -> list[Effect]:
        return effects_between(self.before, self.after)

    def fingerprint_now(self) -> str:
        entries = (batch.entry for batch in self.batches)
        figures = [(str(e.month), e.declared, e.nil, float(e.effort_days), round(e.catch_kg, 3)) for e in entries]
        mends = "".join(f"{mend.place}={mend.becomes}" for mend in self.mends)
        return sha256_of((repr(figures) + mends).encode())

    @property
    def summary(self) -> str:
        if self.reading.declaration.nil:
            return tr("A nil return.")
        rows = (
            counted(sum(len(batch.trips) for batch in self.batches), "trip")
            if self.reading.trips
            else counted(sum(bool(batch.entry.row) for batch in self.batches), "monthly total")
        )
        return tr(
            "{rows}, {days} at sea, {kg:,.0f} kg.",
            rows=rows,
            days=counted(self.total("effort_days"), "day"),
            kg=self.total("catch_kg"),
        )

    def total(self, figure: str) -> float:
        return float(sum(getattr(batch.entry, figure) or 0 for batch in self.batches))


def reopened(store: Store, import_id: int) -> tuple[Upload, Request]:
    """A stored import as it was read, so that a cell can be mended or a mend withdrawn."""
    entry, content, _ = original(store, import_id)
    if entry.state != "counted":
        message = tr(
            "Import {import_id} is {state}, so it cannot be mended. Mend the import that counts.",
            import_id=import_id,
            state=entry.state_words,
        )
        raise Refusal(message)
    with store.reading() as ledger:
        settings, how = ledger.settings(), entry.how
        changes = [
            r for r in ledger.standing(store.today).repeats if r.is_replaced and r.landing.import_id == import_id
        ]
        if changes:
            later = max(repeat.first.import_id for repeat in changes)
            message = tr(
                "Import {later} has since changed trips of import {import_id}. Mend import {later} instead.",
                later=later,
                import_id=import_id,
            )
            raise Refusal(message)
        has_strays = any(not own.declared for own in ledger.entries() if own.import_id == import_id)
    # It is read as it was then, whatever has been remembered since. Its answers can be taken back.
    layout = how.layout
    said = Options(rows=layout.rows, spellings=layout.spellings, answers=layout.answers) if layout else Options()
    unsaid = {name: role for name, role in layout.columns.items() if name not in how.options.columns} if layout else {}
    request = Request(
        habits=layout and replace(layout, columns=unsaid, rows={}, spellings={}, answers={}),
        processor=None if entry.processor_id is None else settings.processor_name(entry.processor_id),
        options=said.amended(how.options),
        months=how.months or (entry.months if has_strays else ()),
        skip_invalid=bool(entry.left_out),
        each_processor=how.each_processor,
        reports_months=bool(entry.months),
        mends=how.mends,
        typed_from=how.typed_from,
        corrects=import_id,
    )
    return Upload(entry.file_name, content, read_sheets(content)), request


@dataclass(frozen=True)
class Likely:
    name: str  # of the processor
    reason: str = ""  # a sentence; empty where the fishery has no other
    is_proven: bool = False  # both its layout and its vessels show it


def likely_processor(upload: Upload, settings: Settings, pasts: Sequence[Past] = ()) -> Likely | None:
    """None where the evidence is thin, or where the mail, the names in the file and its vessels disagree."""
    if len(settings.processors) == 1:
        return Likely(settings.processors[0].name)
    (named, mentioned), sender = _named_processors(upload, settings), processor_at(settings, upload.sender)
    found = likenesses(upload.sheets, settings, pasts)
    like = recognised(found)
    claims = {one.name: one for one in (named, sender, like and like.past.processor) if one}
    if len(claims) != 1:
        return None
    ((name, processor),) = claims.items()
    is_anothers = any(one.has_most_vessels for one in found) and any(
        one.has_few_vessels for one in found if one.past.processor == processor
    )
    if is_anothers or (not (named or sender) and mentioned - {name}):
        return None
    if like:
        return Likely(name, _likeness_words(like, name), like.has_layout and like.has_most_vessels)
    if named:
        return Likely(name, tr("{processor} is chosen because the file names it.", processor=name))
    return Likely(name, tr("{processor} is chosen because the mail came from its address.", processor=name))


def _likeness_words(like: Likeness, name: str) -> str:
    if not like.all_vessels:
        return tr("{processor} is chosen because no other processor uses this layout.", processor=name)
    if not like.has_layout:
        return tr("{processor} is chosen because all the vessels are its own.", processor=name)
    return tr(
        "{processor} is chosen by its layout and {own} of the {count} vessels.",
        processor=name,
        own=like.own_vessels,
        count=like.all_vessels,
    )


def _named_processors(upload: Upload, settings: Settings) -> tuple[Processor | None, set[str]]:
    """The one that the file names: on our form, else in its file name, else in its titles. And all that those name."""
    known = {key: processor.name for processor in settings.processors for key in processor.keys}
    texts = (text_of(cell) for sheet in upload.sheets for row in sheet.rows[:4] for cell in row[:20])
    vessels = {key for vessel in settings.vessels for key in vessel.keys}
    titles = [text for text in texts if not label_of(text).role and name_key(text) not in vessels]  # not 'Days at sea'
    sources = ([declaration_of(upload.sheets).processor], [PurePath(upload.name).stem], titles)
    named = [{name for text in source for name in names_in(text, known)} for source in sources]
    only = next((settings.processor(*names) for names in named if len(names) == 1), None)
    return only, set[str]().union(*named)
