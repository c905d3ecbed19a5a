import pytest

from hcr_desk.ui.parts import preferences
from hcr_desk.ui.shell import crash, language
from tests.ui.officer import Officer


@pytest.fixture
def officer(qtbot, tmp_path, monkeypatch):
    monkeypatch.setattr(preferences, "user_config_path", lambda *_, **__: tmp_path / "config")
    monkeypatch.setattr(crash, "user_log_path", lambda *_, **__: tmp_path / "log")
    preferences.Preferences().set("language", "en")
    at_desk = Officer(qtbot, monkeypatch)
    yield at_desk
    language.apply("en")
    assert not at_desk.expected, "a dialog that the test expected never opened"
