from assessment_core.progress import Progress
from hcr_desk.cli.arguments import progress_printer


def test_every_step_is_printed_and_its_count_now_and_then(capsys):
    now = 0
    report = progress_printer(lambda: now)
    for done in range(0, 1500, 250):
        report(Progress("Drawing", done, 1500))
        now += 2
    report(Progress("Writing the report"))
    assert capsys.readouterr().err.splitlines() == [
        "Drawing: 0 of 1,500",
        "Drawing: 750 of 1,500",
        "Writing the report",
    ]
