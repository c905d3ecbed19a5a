from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.questions import Scope
from hcr_desk.vms.options import Answers, Times
from hcr_desk.vms.questions import questions_about


def test_each_doubt_is_asked_once_for_the_file_with_the_keys_of_its_flag():
    codes = Code.ZONE_NEEDED, Code.VESSEL_NEEDED, Code.ORDER_NEEDED, Code.ZONE_NEEDED, Code.PLACE_IN_DOUBT
    questions = questions_about(Problem(code, "", sheet) for code, sheet in zip(codes, "ABCDE", strict=True))
    assert [(one.problem.sheet, one.scope) for one in questions] == [(sheet, Scope.FILE) for sheet in "ACE"]
    assert [[one.name_of(choice) for choice in one.choices] for one in questions] == [
        ["times=utc", "times=local"],
        ["dates=dmy", "dates=mdy"],
        ["coordinates=mend", "coordinates=as-written"],
    ]


def test_a_choice_keeps_the_earlier_answers():
    (question,) = questions_about([Problem(Code.ORDER_NEEDED, "")])
    answers = Answers(times=Times.UTC, hours_from_utc=0, vessel="Ibis").with_choice(question.choices[1].says)
    assert answers == Answers(times=Times.UTC, hours_from_utc=0, vessel="Ibis", dates=Order.MONTH_FIRST)
