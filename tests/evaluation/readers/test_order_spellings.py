"""Statuses, steps and zones as ERP systems spell them, and ordinary tables that only look like those."""

import json

import pytest

from flowshop.evaluation import InputError

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.evaluation.InputWarning")

CLOCK = {"start": "2026-12-21 06:00", "unit": "minutes"}


def orders(heading, cells):
    return "Order,Cut,Weld,{}\nA,12,40,{}\nB,25,18,{}\nC,31,22,{}\n".format(heading, *cells.split("|"))


@pytest.mark.slow_except("Status-*")
@pytest.mark.parametrize(
    ("heading", "cells", "planned"),
    [
        ("Status", "Cancelled by customer|Done - needs rework|Cancelled: duplicate", "B"),
        ("System status", "REL PRT TECO|REL PRT|CRTD DLFL", "B"),
        ("Systemstatus", "TABG|FREI|LÖKZ", "B"),
        ("Status description", "Done|Open|Cancelled", "B"),
        ("Statut", "Fermé|Ferme|Abandonné", "B"),
        ("Erledigt am", "01.12.2026||02.12.2026", "B"),
        ("Date closed", "2026-12-01||2026-12-02", "B"),
        ("Cancel date", "2026-12-01||2026-12-02", "ABC"),
        ("Family", "Closed|Open|Closed", "ABC"),
    ],
)
def test_which_orders_are_planned(read, heading, cells, planned):
    assert read(orders(heading, cells)).job_names == tuple(planned)


def test_jobs_with_no_names_keep_their_numbers(read):
    assert read("Cut,Weld,Status\n3,6,Done\n5,1,Open\n2,4,Done\n6,3,Open\n").job_names == ("2", "4")


def test_a_list_of_statuses_beside_a_matrix(read):
    shop = {"times": [[3, 6], [5, 1], [2, 4]], "status": ["open", "done", "open"]}
    instance = read(json.dumps(shop))
    assert (instance.job_names, instance.times.tolist()) == (("1", "3"), [[3, 6], [2, 4]])
    assert read(json.dumps(shop | {"status": {"code": "200"}})).jobs == 3


@pytest.mark.slow_except("Done-14*")
@pytest.mark.parametrize(
    ("heading", "cells", "machines"),
    [
        ("Done", "14|9|22", 3),
        ("Done", "0|9|22", 2),
        ("Complete", "25|50|75", 2),
        ("Shipped", "14|9|22", 2),
        ("Stand", "14|9|22", 3),
        ("Heure de début", "0|12|37", 2),
        ("Gutmenge", "14|9|0", 2),
        ("Grado de avance", "0|20|35", 2),
        ("Geplande starttijd", "0|12|37", 2),
        ("Scrap", "1|2|0", 2),
        ("Completion date", "2026-12-01||", 2),
    ],
)
def test_a_column_is_a_machine_or_is_named(read, heading, cells, machines):
    instance = read(orders(heading, cells))
    assert instance.machines == machines
    assert machines == 3 or heading in instance.notices[0].text


def test_a_lock_among_times_of_0_and_1_is_a_machine(read):
    assert read("Job,Cut,Lock,Finish\nA,1,0,1\nB,0,1,1\nC,1,1,0\n").machines == 3


@pytest.mark.slow_except("Auftrag*")
@pytest.mark.parametrize(
    "header",
    [
        "Auftrag,AFO,Maschine,Dauer",
        "Order,Bewerking,Machine,Tijd",
        "Zlecenie,Nr operacji,Maszyna,Czas",
        "Job,Oper No,Work Center,Run time",
        "工单,工序号,设备,加工时间",
        "Job,Routing position,Machine,Time",
        "Ordem,Nº da etapa,Máquina,Tempo",
        "JobNum,OprSeq,ResourceID,Duration",
        "Orden,Secuencia,Centro de trabajo,Tiempo",
    ],
)
def test_other_headings_of_steps(read, header):
    instance = read(f"{header}\nA,10,Saw A,4\nA,10,Saw B,6\nA,20,Drill,3\n")
    assert (instance.times.tolist(), instance.alternatives) == ([[4, 6, 3]], {"Saw": [0, 1]})


def test_one_step_for_different_processes_is_a_series(read):
    instance = read("Job,Step,Machine,Time\nA,1,Saw,3\nA,1,Drill,4\nB,1,Saw,5\nB,1,Drill,2\n")
    assert not instance.alternatives and not instance.either
    assert [notice.key for notice in instance.notices] == ["line.alternatives"]


def test_numbers_like_steps_under_an_unknown_heading_get_a_warning(read):
    instance = read("Job,Xa,Machine,Time\nA,10,Mill,4\nA,10,Router,6\nA,20,Oven,3\n")
    assert not instance.alternatives
    assert "line.alternatives" in [notice.key for notice in instance.notices]


def test_an_order_of_operations_names_no_jobs(read):
    instance = read("Produto,Máquina,Tempo,Ordem\nA,Corte,3,1\nA,Solda,6,2\nB,Corte,5,1\nB,Solda,1,2\n")
    assert (instance.job_names, instance.times.tolist()) == (("A", "B"), [[3, 6], [5, 1]])


def test_a_zone_with_no_one_offset_is_named_as_the_cause(read):
    with pytest.raises(InputError, match="time zone"):
        read(orders("Due", "2026-12-21 08:00 CST||"), clock=CLOCK)
    for cell in ("2026-12-21 08:00-06:00", "2026-12-21 08:00 (UTC)"):
        assert read(orders("Due", f"{cell}||"), clock=CLOCK).due[0] == 120


@pytest.mark.parametrize("text", ["", " \n\n"])
def test_a_file_with_no_text_is_refused(read, text):
    with pytest.raises(InputError, match="empty"):
        read(text)
