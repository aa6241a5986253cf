"""Statuses, flags, steps, weeks and time zones in the main table: the right values, and advice that works."""

import re
import shlex
from datetime import datetime

import pytest

from flowshop.evaluation import InputError
from flowshop.evaluation.model.rules import Alternatives
from flowshop.evaluation.notices import Topic
from flowshop.evaluation.readers import read_line
from flowshop.pipelines import solve

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.evaluation.InputWarning")

TIMES = [[12, 40], [25, 18], [31, 22], [16, 35]]
CLOCK = {"start": "2026-12-21 06:00", "unit": "minutes"}


def orders(heading, cells, separator=" "):
    """Return a table of the jobs A1 to A4 with one further column."""
    rows = [f"A{job},{cut},{weld}" for job, (cut, weld) in enumerate(TIMES, 1)]
    lines = [f"{row},{cell.strip('_')}" for row, cell in zip(rows, cells.split(separator), strict=True)]
    return "\n".join([f"Order,Cut,Weld,{heading}", *lines])


def offers(message):
    """Return each `columns.*` setting in a message as the argument `columns` of `load_instance`."""
    found = []
    for typed in re.findall(r'"columns\.\w+=[^"]+"|columns\.\w+=\S+', str(message)):
        key, _, value = shlex.split(typed.rstrip(".,;"))[0].removeprefix("columns.").partition("=")
        found.append({key: value[1:-1].split(",") if value.startswith("[") else value})
    return found


def about(instance, topic):
    """Return the only warning on a topic."""
    (notice,) = [each for each in instance.notices if each.topic is topic]
    return notice


def refusal(read, text, **settings):
    with pytest.raises(InputError) as raised:
        read(text, **settings)
    return raised.value


@pytest.mark.slow_except("Status-*", "Auftragsstatus*", "Done-*", "Completed-*")
@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Status", "Done,Open,CANCELLED,_"),
        ("Order status", "90 - Completed,10 - New,99 - Void,20 - Released"),
        ("Auftragsstatus", "erledigt,offen,storniert,freigegeben"),
        ("État", "Terminée,À faire,Annulé,Ouvert"),
        ("Estado del pedido", "Entregado,Pendiente,Cancelado,Abierto"),
        ("Stan", "Zakończone,Otwarte,Anulowane,Nowe"),
        ("Статус заказа", "Выполнен,Открыт,Отменён,Новый"),
        ("状态", "已完成,未开始,已取消,待生产"),
        ("상태", "완료,대기,취소,예정"),
        ("Done", "1,0,1,0"),
        ("Finished?", "x,_,✓,_"),
        ("Storniert", "ja,nein,ja,nein"),
        ("Completed", "2026-12-01,_,2026-12-03,_"),
        ("Progress", "Done,Not started,Done,Not started"),
    ],
)
def test_finished_orders_are_left_out_and_named(read, heading, cells):
    instance = read(orders(heading, cells, ","))
    assert (instance.job_names, instance.times.tolist()) == (("A2", "A4"), TIMES[1::2])
    assert len(instance.notices) == 1 and "'A1', 'A3'" in instance.notices[0].text
    for columns in offers(instance.notices[0].remedy):
        assert read(orders(heading, cells, ","), columns=columns).times.tolist() == TIMES


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Status", "Open,Awaiting QA,Open,Open"),
        ("Status", "Open,In progress,Open,Open"),
        ("Status", "Open,50% complete,Open,Open"),
        ("Material status", "Pending,Complete,Pending,Pending"),
    ],
)
def test_an_unclear_status_is_planned_with_a_warning(read, heading, cells):
    instance = read(orders(heading, cells, ","))
    assert instance.times.tolist() == TIMES
    confirming, leaving_out = offers(about(instance, Topic.ROW_ROLE).remedy)
    assert not read(orders(heading, cells, ","), columns=confirming).notices
    assert read(orders(heading, cells, ","), columns=leaving_out).job_names == ("A1", "A3", "A4")


def test_open_orders_get_no_warning_and_finished_ones_alone_a_question(read):
    assert not read(orders("Status", "Open New _ Planned")).notices
    text = orders("Status", "Done Done Closed Cancelled")
    assert read(text, columns=offers(refusal(read, text))[0]).times.tolist() == TIMES


def test_a_finished_line_passes_on_its_order_and_due_date(read):
    instance = read(
        "Order,Item,Due,Status,Cut,Weld\n7,Door,50,Done,,\n,Lid,,Open,5,1\n,Box,,Open,4,4\n8,Door,70,Open,2,4\n"
        "Total,,,,11,9\n"
    )
    assert (instance.job_names, instance.due.tolist()) == (("7/Lid", "7/Box", "8/Door"), [50, 50, 70])


def test_job_numbers_stay_names_when_some_are_finished(read):
    instance = read("Ident,Status,Cut,Weld\n1,Open,3,4\n2,Done,4,5\n3,Open,6,2\n4,Open,1,9\n")
    assert (instance.job_names, instance.machine_names) == (("1", "3", "4"), ("Cut", "Weld"))


def test_a_row_of_statuses_under_machines(read):
    assert read("Machine,J1,J2,J3\nStatus,Open,Done,Open\nCut,3,5,2\nWeld,6,1,4\n").job_names == ("J1", "J3")


@pytest.mark.parametrize(
    ("statuses", "times"),
    [
        ("Done,Done,Open,Open", [[5, 1]]),
        ("Cancelled,,Open,", [[5, 1]]),
        ("Done,Open,Open,Open", [[0, 6], [5, 1]]),
        ("Done,,,", [[0, 6], [5, 1]]),
        ("Open,Open,Done,Cancelled", [[3, 6]]),
    ],
)
def test_statuses_of_operations(read, statuses, times):
    text = "Job,Machine,Time,Status\nA,Cut,3,{}\nA,Weld,6,{}\nB,Cut,5,{}\nB,Weld,1,{}\n"
    instance = read(text.format(*statuses.split(",")))
    assert instance.times.tolist() == times
    for columns in offers(about(instance, Topic.UNUSED_ROW).remedy):
        assert read(text.format(*statuses.split(",")), columns=columns).times.tolist() == [[3, 6], [5, 1]]


@pytest.mark.slow_except("Locked*", "Progress*", "Planned *", "After*", "Transfer*")
@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        *((heading, "1 0 0 1") for heading in ("Locked", "Fixed", "Gesperrt", "Rush", "Needs paint", "锁定")),
        *((heading, "yes no no no") for heading in ("Pinned", "Frozen", "Verrouillé")),
        *((heading, "50 0 20 100") for heading in ("Progress", "% complete", "Qty done", "Avance", "進捗")),
        *((heading, "0 30 45 60") for heading in ("Planned start", "Fixed start (min)", "Starttermin")),
        *(
            (heading, "9 30 45 60")
            for heading in ("Planned finish", "Début prévu", "Ist-Ende", "Hours remaining", "计划开始")
        ),
        *((heading, "_ A1 _ A2") for heading in ("After", "Predecessors", "Vorgänger")),
        *((heading, "20 10 5 20") for heading in ("Transfer batch", "Lot size")),
    ],
)
def test_planning_columns_are_no_machines_and_are_named(read, heading, cells):
    instance = read(orders(heading, cells))
    assert instance.times.tolist() == TIMES
    assert heading in about(instance, Topic.UNUSED_COLUMN).text
    assert not read(orders(heading, cells), columns={"ignore": [heading]}).notices


@pytest.mark.parametrize(
    "heading",
    ["Lock assembly", "Progressive die", "End milling", "Finish", "Freeze", "Pin", "Left", "After cure"],
)
def test_machines_with_similar_names_stay(read, heading):
    instance = read(orders(heading, "14 30 9 21"))
    assert instance.machine_names[-1] == heading and not instance.notices


def test_a_lot_size_beside_the_quantity_is_named(read):
    instance = read("Order,Qty,Lot size,Cut (min/pc)\nA,10,5,3\nB,20,5,4\n", columns={"quantity": "Qty"})
    assert "'Lot size'" in about(instance, Topic.UNUSED_COLUMN).text


def test_a_planning_column_can_be_given_a_role(read):
    text = orders("Planned start", "0 30 45 60")
    assert read(text, columns=offers(read(text).notices[0].remedy)[1]).release.tolist() == [0, 30, 45, 60]
    assert read(text, columns={"machines": ["Cut", "Planned start"]}).times[1].tolist() == [25, 30]


def ends_of(*days):
    """Return the minutes from the start to the end of each day."""
    start = datetime.fromisoformat(CLOCK["start"])
    return [(datetime.fromisoformat(day) - start).total_seconds() / 60 + 1440 for day in days]


@pytest.mark.slow_except("Due week*", "Due-W52*")
@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Due week", "52,53,1,2"),
        ("Liefer-KW", "52,53,01,02"),
        ("Termin (KW)", "52/2026,53/2026,1/2027,02/27"),
        ("Semaine de livraison", "S52,S53,S1,S2"),
        ("Delivery week", "202652,202653,202701,202702"),
        ("交货周", "第52周,53,1,2"),
        ("Due", "W52,KW 53,wk 1,2. KW"),
        ("Due", "2026-W52,2026W53,2027-W01-7,2027-01-17"),
    ],
)
def test_a_job_is_due_as_its_week_ends(read, heading, cells):
    text = orders(heading, cells, ",")
    instance = read(text, clock=CLOCK)
    assert instance.due.tolist() == ends_of("2026-12-27", "2027-01-03", "2027-01-10", "2027-01-17")
    assert not read(text, clock=CLOCK, columns=offers(about(instance, Topic.DATES).remedy)[0]).notices
    assert read(text).due is None


def test_a_job_is_released_as_its_week_begins(read):
    release = read(orders("Release week", "51 52 53 1"), clock=CLOCK).release
    assert release.tolist() == [0, 0, *ends_of("2026-12-27", "2027-01-03")]


def test_weeks_that_may_count_from_the_start_are_asked_about(read):
    text = orders("Due (weeks)", "1 2 2 3")
    elapsed, calendar = offers(refusal(read, text, clock=CLOCK))
    assert read(text, clock=CLOCK, columns=elapsed).due.tolist() == [10080, 20160, 20160, 30240]
    assert read(text, clock=CLOCK, columns=calendar).due[:1].tolist() == ends_of("2027-01-10")


def test_a_week_that_does_not_exist_is_refused(read):
    error = refusal(read, orders("Due week", "52 53 1 2"), clock=CLOCK | {"start": "2028-12-18"})
    assert "line 3" in str(error) and "'Due week'" in str(error)


@pytest.mark.parametrize("zone", ["Z", ".000Z", "+02:00", "-0500", " UTC", " CET", "+01:00[Europe/Rome]"])
def test_the_start_is_in_the_zone_of_the_dates(read, zone):
    instance = read(orders("Due", ",".join([f"2026-12-21T10:00:00{zone}"] * 4), ","), clock=CLOCK)
    assert instance.due.tolist() == [240] * 4 and "zone" in about(instance, Topic.DATES).text


def test_several_zones_are_asked_about(read):
    text = orders("Due", "2026-12-21T10:00Z 2026-12-21T10:00+01:00 2026-12-21T10:00 2026-12-21T10:00Z")
    in_utc, an_hour_east = offers(refusal(read, text, clock=CLOCK))
    assert read(text, clock=CLOCK, columns=in_utc).due.tolist() == [240, 180, 240, 240]
    assert read(text, clock=CLOCK, columns=an_hour_east).due.tolist() == [300, 240, 240, 300]


def test_a_span_of_hours_is_no_time_zone(read):
    assert "no date" in str(refusal(read, orders("Due", "2026-12-21 10:00-12:00,,,", ","), clock=CLOCK))


CHOICE = "A,{0},Mill,4\nA,{0},Router,6\nA,{1},Oven,3\nB,{1},Oven,2\nB,{0},Router,7\n"


def stages(instance, **rules):
    return [[each.name for each in stage.machines] for stage in read_line(instance, **rules).layout.stages]


@pytest.mark.parametrize(
    ("header", "steps"),
    [
        ("Job,Step,Machine,Time", (10, 20)),
        ("Auftrag,Vorgangsnummer,Arbeitsplatz,Dauer", ("0010", "0020")),
        ("Pedido,Secuencia,Máquina,Tiempo", (1, 2)),
        ("Job,Stage,Machine,Time", (1, 2)),
        ("Job,Sequence no,Machine,Time", (1, 2)),
        ("Job,Operation,Machine,Time", ("OP10", "OP20")),
    ],
)
def test_machines_of_one_step_are_alternatives(read, header, steps):
    instance = read(f"{header}\n{CHOICE.format(*steps)}")
    assert [notice.topic for notice in instance.notices] == [Topic.MACHINE_ORDER]
    for rules in ({}, {"skip": True}, {"skip": False}, {"alternatives": "{Cut:[Mill,Router]}"}):
        assert stages(instance, **rules) == [["Mill", "Router"], ["Oven"]]
    assert read_line(instance).get(Alternatives).barred.tolist() == [[0, 0, 0], [1, 0, 0]]


def test_each_stage_may_number_its_own_machines(read):
    instance = read("Job,Stage,Machine,Time\nA,1,1,4\nA,1,2,6\nA,2,1,3\nB,1,1,2\nB,1,2,2\nB,2,1,4\n")
    assert stages(instance) == [["1.1", "1.2"], ["2.1"]]


def test_the_step_can_be_ignored_for_machines_in_series(read):
    text = "Job,Step,Machine,Time\nA,1,Mill,4\nA,1,Router,6\nB,1,Mill,2\nB,2,Router,7\n"
    assert stages(read(text, columns=offers(refusal(read, text))[0])) == [["Mill"], ["Router"]]


def test_one_step_on_other_machines_in_other_jobs_is_asked_about(read):
    instance = read("Job,Step,Machine,Time\nA,10,Mill,4\nA,20,Oven,3\nB,10,Router,7\nB,20,Oven,2\n")
    with pytest.raises(InputError, match=r"line\.alternatives"):
        read_line(instance)
    assert stages(instance, alternatives="{Cut:[Mill,Router]}") == [["Mill", "Router"], ["Oven"]]


def test_steps_with_names_are_alternatives_only_if_the_machines_are_alike(read):
    text = "Job,Operation,Machine,Time\nA,Shape,{},4\nA,Shape,{},6\nA,Cure,Oven,3\n"
    assert stages(read(text.format("Old mill", "New mill"))) == [["Old mill", "New mill"], ["Oven"]]
    unlike = read(text.format("Mill", "Lathe"))
    assert len(stages(unlike)) == 3 and about(unlike, Topic.MACHINE_ORDER).key == "line.alternatives"


@pytest.mark.parametrize(
    ("header", "numbers"),
    [
        ("Part no,Op no,Seq", "20,2 10,1 20,2 10,1"),
        ("Product,Operation ID,Step", "71,2 72,1 73,2 74,1"),
        ("Widget,Op,Seq", "20,2 10,1 20,2 10,1"),
        ("Item,ID,Sequence no.", "1,2 2,1 3,2 4,1"),
        ("Artikel,Folge,Vorgang", "0,20 0,10 0,20 0,10"),
        ("Job,Task ID,Operation order", "1,2 2,1 3,2 4,1"),
    ],
)
def test_the_number_of_an_operation_beside_its_step(read, header, numbers):
    rows = "A,{},Weld,6\nA,{},Cut,3\nB,{},Weld,1\nB,{},Cut,5\n".format(*numbers.split())
    instance = read(f"{header},Machine,Time\n{rows}")
    assert (instance.job_names, instance.times.tolist()) == (("A", "B"), [[3, 6], [5, 1]])
    assert not instance.notices and not instance.alternatives


def test_two_numbers_that_differ_on_alternatives_are_asked_about(read):
    text = "Job,Op,Seq,Machine,Time\nA,10,1,Mill,4\nA,10,2,Router,6\nA,20,3,Oven,3\n"
    as_choice, in_series = offers(refusal(read, text))
    assert [len(stages(read(text, columns=columns))) for columns in (as_choice, in_series)] == [2, 3]


@pytest.mark.slow_except("Order,Due,Deadline*")
@pytest.mark.parametrize(
    ("text", "role", "values"),
    [
        ("Order,Due,Deadline,Cut,Weld\nA,9,8,3,6\nB,7,6,5,1\n", "due", [9, 7]),
        ("Order,Due,Cut,Weld\nA,22.12,3,6\nB,23.12,5,1\n", "due", ends_of("2026-12-22", "2026-12-23")),
        ("Order,Due,Cut,Weld\nA,01/01/27,3,6\nB,02/01/27,5,1\n", "due", ends_of("2027-01-01", "2027-01-02")),
        ("Order,Due,Cut,Weld\nA,14:30,3,6\nB,7:00,5,1\n", "due", [510, 60]),
        ("Ident,Cut,Weld\n47110,3,6\n48023,5,1\n", "job_names", ["47110", "48023"]),
        ("Order,Lot,Cut (min/pc)\nA,2,3\nB,4,5\n", "times", [[6], [20]]),
        ("Order,Cut (min),Unit\nA,3,h\nB,5,h\n", "times", [[3], [5]]),
        ("Order,Cut,Unit\nA,3,min\nB,5,kg\n", "times", [[3], [5]]),
        ("Job,Cut,Weld,\nA,3,6,9\nB,5,1,2\n", "times", [[3, 6], [5, 1]]),
        ("Job,Machine,Time,Due\nA,Cut,3,9\nA,Weld,6,8\n", "times", [[3, 6]]),
    ],
)
def test_the_first_setting_of_a_refusal_gives_the_right_values(read, text, role, values):
    instance = read(text, clock=CLOCK, columns=offers(refusal(read, text, clock=CLOCK))[0])
    found = getattr(instance, role)
    assert (list(found) if role == "job_names" else found.tolist()) == values


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Order,Lane,Cut,Weld\nA,1,3,6\nA,2,5,1\n", {"job": ["Order", "Lane"]}),
        ("Xa,Xb,Machine,Time\nA,p,Cut,3\nA,p,Weld,6\nB,p,Cut,5\nB,p,Weld,1\n", {"job": "Xa"}),
        ("Job,Machine,Xa,Xb\nA,Cut,3,9\nA,Weld,6,9\nB,Cut,5,9\nB,Weld,1,9\n", {"time": "Xa"}),
        ("Job,Machine,Time\nA,Cut,3\nA,Weld,6\nB,Weld,1\nB,Cut,5\n", {"machines": ["Cut", "Weld"]}),
        ("Job,Machine,Time\nA,M10,6\nA,M2,3\nB,M10,1\nB,M2,5\n", {"machines": ["M2", "M10"]}),
        ("Job,Start,End\nA,3,6\nB,5,1\n", {"machines": ["Start", "End"]}),
        ("Job,Cut,Weld,Oven\nA,3,6,hot\nB,5,1,cold\n", {"ignore": ["Oven"]}),
        ("Job,Cut,Weld,Release\nA,3,6,2026-12-22\nB,5,1,2026-12-23\n", {"ignore": ["Release"]}),
        ("Job,Cut,Weld,Due\nA,3,6,soon\nB,5,1,later\n", {"ignore": ["Due"]}),
    ],
)
def test_the_key_that_a_refusal_names_gives_the_right_times(read, text, columns):
    assert f"columns.{next(iter(columns))}" in str(refusal(read, text))
    assert read(text, columns=columns).times.tolist() == [[3, 6], [5, 1]]


def test_dates_ask_for_the_unit_of_the_times(read):
    text = orders("Due", "2026-12-21 2026-12-22 2026-12-21 2026-12-21")
    assert "clock.unit=minutes" in str(refusal(read, text, clock={"start": CLOCK["start"]}))
    assert read(text, clock=CLOCK).due[:2].tolist() == ends_of("2026-12-21", "2026-12-22")


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["seed=0", "line.skip=true", "line.alternatives={Cut:[Mill,Router]}"])
def test_alternatives_of_a_step_work_side_by_side(read, rule):
    instance = read("Job,Step,Machine,Time\n" + CHOICE.format(10, 20))
    assert solve(instance, "algorithm=evaluate", "tracking.enabled=false", rule).value == 9
