import pytest

from hcr_desk.desk.intake.submission import likely_processor
from hcr_desk.desk.uploads import Upload
from hcr_desk.fishery.matching import names_in, nearest_name
from hcr_desk.fishery.names import name_key
from hcr_desk.sheets.grid import Sheet
from tests.office import Office

KNOWN = {name_key(name): name for name in ("Sea", "Sea Harvest", "Tern Foods", "AB", "Côte d'Or")}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Seabob March", set()),
        ("Sea-bob March", set()),
        ("SeaBob March", set()),
        ("Eastern Foods", set()),
        ("sea_march2024", {"Sea"}),
        ("Sea Harvest, March", {"Sea Harvest"}),
        ("TernFoodsMarch", {"Tern Foods"}),
        ("ternfoods-03 and COTE D'OR", {"Tern Foods", "Côte d'Or"}),
        ("A.B.", {"AB"}),
        ("Grade AB", set()),
    ],
)
def test_a_name_is_matched_by_whole_words(text, names):
    assert names_in(text, KNOWN) == names


def test_the_nearest_name_must_be_near_enough():
    assert [nearest_name(name, KNOWN, 80) for name in ("Tern Fods", "Gull")] == ["Tern Foods", ""]


@pytest.mark.parametrize(("file", "likely"), [("Seabob March.xlsx", None), ("Sea March.xlsx", "Sea")])
def test_a_file_preselects_only_a_processor_that_it_names(tmp_path, file, likely):
    with Office(tmp_path, "Sea", "Tern Foods").store.reading() as ledger:
        settings = ledger.settings()
    sheet = Sheet("Data", [["Seabob landings"], ["Vessel", "Return", "Days at sea", "Catch (kg)"]])
    found = likely_processor(Upload(file, b"", [sheet]), settings)
    assert (found and found.name) == likely
