import shutil

import pytest

from hcr_desk.fishery.settings import Language
from hcr_desk.translation import catalogue_path, keeps_the_blanks
from installer import catalogue


@pytest.fixture(scope="module")
def wanted():
    return catalogue.wanted()


def faults(translated, wanted):
    for message in filter(lambda message: message.id, wanted):
        entry = translated.get(message.id, message.context)
        if entry is None:
            yield "missing", message.id
        elif not all(entry.string if entry.pluralizable else [entry.string]):
            yield "empty", message.id
        elif entry.fuzzy:
            yield "fuzzy", message.id
        elif not entry.pluralizable and not keeps_the_blanks(entry.id, entry.string):
            yield "other blanks", message.id


@pytest.mark.parametrize("code", [code for code in Language if code is not Language.ENGLISH])
def test_every_message_of_the_source_has_a_usable_translation(code, wanted):
    assert list(faults(catalogue.read(code), wanted)) == [], f"run: python -m installer.catalogue {code}"


def test_each_kind_of_fault_is_noticed(wanted):
    dutch = catalogue.read("nl")
    dutch.delete("Settings")
    dutch["Vessel"].string = ""
    dutch.get("day", catalogue.NOUN).string = ("dag", "")
    dutch["Month"].flags.add("fuzzy")
    dutch["{days:,} days"].string = "{days} dagen"
    assert set(faults(dutch, wanted)) >= {
        ("missing", "Settings"),
        ("empty", "Vessel"),
        ("empty", ("day", "days")),
        ("fuzzy", "Month"),
        ("other blanks", "{days:,} days"),
    }


def test_a_question_stays_a_question():
    """The review page tells a question from an error by its last mark."""
    sentences = [entry for entry in catalogue.read("nl") if not entry.pluralizable]
    assert [entry.id for entry in sentences if entry.id.endswith("?") != entry.string.endswith("?")] == []


def test_an_update_keeps_the_header_that_says_who_wrote_the_dutch(wanted, tmp_path, monkeypatch):
    copy = shutil.copy(catalogue_path("nl"), tmp_path / "nl.po")
    monkeypatch.setattr(catalogue, "catalogue_path", lambda _: copy)
    monkeypatch.setattr(catalogue, "wanted", lambda: wanted)
    catalogue.main("nl")
    header = copy.read_text(encoding="utf-8").partition("\n\n")[0]
    assert "model-written, and has not been checked by a native speaker" in header
    assert [word for word in ("ORGANIZATION", "AUTHOR", "NAME", "VERSION", "YEAR", "@") if word in header] == []
