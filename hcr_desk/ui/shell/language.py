"""Puts the window, and Qt's own buttons and calendars, in the officer's language."""

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QApplication

from assessment_core.language import set_usual_speech
from hcr_desk.fishery.settings import Language
from hcr_desk.translation import speech_of

_LOCALES = {Language.ENGLISH: "en_GB", Language.DUTCH: "nl_SR"}


def language_for(choice: str) -> Language:
    """With no choice, the first of the system's languages that the window has."""
    codes = [choice, *(name[:2] for name in QLocale.system().uiLanguages())]
    return next((Language(code) for code in codes if code in list(Language)), Language.ENGLISH)


def apply(choice: str) -> None:
    language, application = language_for(choice), QApplication.instance()
    assert application
    set_usual_speech(speech_of(language))
    QLocale.setDefault(QLocale(_LOCALES[language]))
    translator = application.findChild(QTranslator) or QTranslator(application)
    application.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if language is not Language.ENGLISH and translator.load(f"qtbase_{language}", folder):
        application.installTranslator(translator)
