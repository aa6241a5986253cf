"""Side tables and whole workbooks: all that could change a plan is used, asked about or warned of."""

import re
import shlex
from dataclasses import replace

import pytest

from flowshop.evaluation import InputError, InputWarning, Instance, load_instance
from flowshop.evaluation.model.rules import Changeovers, Parallel, Shifts, Waiting
from flowshop.evaluation.readers import read_line
from flowshop.evaluation.readers.grid import Grid, Row
from flowshop.evaluation.readers.side_tables.cell_types import COUNT
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.reader import read_side_tables
from flowshop.evaluation.readers.side_tables.schema import Field, Labels, Schema
from flowshop.evaluation.readers.side_tables.words import spelled

SHOP = Instance([[3, 6]] * 3, job_names="ABC", machine_names=["Cut", "Weld"], families=["Red", "Blue", "Tan"])
CLOCK = {"start": "2026-03-02 00:00", "unit": "hours"}  # a Monday
ORDERS = "Order,Family,Cut,Weld\nA,Red,3,6\nB,Blue,5,1"
MATRIX = "{},Red,Blue\nRed,0,3\nBlue,4,0"


def book(write, change=None, **sheets):
    """Write a workbook from a text of comma-separated rows for each sheet."""
    rows = {
        name: [
            [int(cell) if cell.isdecimal() else cell or None for cell in row.split(",")]
            for row in text.split("\n")
        ]
        for name, text in sheets.items()
    }
    return write(rows, change=change)


def line_of(path, **keys):
    return read_line(load_instance(path), CLOCK, **keys)


def offers(error):
    """Return the `line.*` settings that a message offers, as the arguments of `read_line`."""
    found = re.findall(r'"line\.\w+=[^"]+"|line\.\w+=\S+', str(error))
    pairs = [shlex.split(each.rstrip(".,"))[0].removeprefix("line.").split("=") for each in found]
    return [{key: {"false": False, "true": True}.get(value, value)} for key, value in pairs]


def refusal(read, *arguments, **keys):
    with pytest.raises(InputError) as raised:
        read(*arguments, **keys)
    return raised.value


def hours(shifts, shop=SHOP):
    return read_line(shop, CLOCK, shifts=shifts).hash()


def changeovers(path):
    return read_line(SHOP, setups=path).get(Changeovers).times.tolist()


def test_a_new_table_is_a_new_schema():
    fields = (
        Field("crew", "Crew", spelled(["crew", "équipe"])),
        Field("size", "Size", spelled(["size"]), COUNT),
    )
    crews = Schema(
        "crews", "crews", "a table of crews", spelled(["crews"]), fields, (("crew",),), key=("crew",)
    )
    lines = [["Week 5"], ["Size", "Equipe"], ["2", "Fitters"], ["1", "Painters"]]
    grid = Grid("crews.csv", [Row(*row) for row in enumerate(lines, 1)])
    (table,) = read_side_tables([grid], crews, Labels(Names([])))
    assert [(row["crew"][0].text, COUNT.read(row["size"][0])) for row in table.records()] == [
        ("Fitters", 2),
        ("Painters", 1),
    ]
    (table,) = read_side_tables(
        [replace(grid, rows=[*grid.rows, Row(5, lines[2])])], crews, Labels(Names([]))
    )
    assert "'Fitters' has a second row" in str(refusal(table.records))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("Máquinas", "Máquina,Cantidad\nCut,2\nWeld,1"),
        ("Maschinen", "Nr.,Anzahl Maschinen,Arbeitsplatz,Bemerkung\n1,2,Cut,neu\n2,1,Weld,"),
        ("Postes de travail", "Poste,Nombre de machines,Rendement\nCut,2,100%\nWeld,1,1"),
        ("Sheet2", "Machines,Count\nCut,2"),
        ("设备", "设备,数量\nCut,2"),
    ],
)
def test_a_sheet_of_machines_in_any_language(write, name, text):
    assert line_of(book(write, Orders=ORDERS, **{name: text})).get(Parallel).counts.tolist() == [2, 1]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Capacity", "2"),
        ("Spindles", "2"),
        ("Efficiency", "50%"),
        ("Geschwindigkeit", "0.5"),
        ("Max batch size", "4"),
        ("Operators", "2"),
        ("Buffer", "none"),
        ("Setup (h)", "1"),
        ("Hours per day", "8"),
        ("Count,Max wait", "1,2"),
    ],
)
@pytest.mark.slow
def test_a_column_that_cannot_be_planned_with_is_asked_about(write, heading, cell):
    path = book(write, Orders=ORDERS, Machines=f"Machine,{heading}\nCut,{cell}")
    error = refusal(line_of, path)
    assert heading.split(",")[-1] in str(error) and offers(error)[-1] == {"machines": False}
    assert not line_of(path, machines=False)


def test_the_advice_on_a_column_of_machines_leads_to_its_rule(write):
    table = "Machine,{}\nCut,2\nWeld,1"
    counted = read_line(SHOP, machines=write(table.format("Count"))).hash()
    assert read_line(SHOP, machines=write(table.format("Capacity")), parallel="{Cut:2}").hash() == counted
    assert not read_line(SHOP, machines=write(table.format("Notes")))
    waits = write("Machine,Max wait\nCut,2")
    assert read_line(SHOP, machines=waits, max_wait=waits).hash() == read_line(SHOP, max_wait=2).hash()
    buffers = write("Machine,Buffer\nCut,0")
    (blocking, _) = offers(refusal(read_line, SHOP, machines=buffers))
    assert read_line(SHOP, machines=buffers, **blocking).hash() == read_line(SHOP, blocking=True).hash()


@pytest.mark.parametrize(
    ("key", "text", "warning"),
    [
        ("machines", "Machine,Count,Maker\nCut,2,Acme", "column 'Maker' is not used"),
        ("machines", "Machine,Operator\nCut,Ann\nWeld,Bob", "column 'Operator' is not used"),
        ("shifts", "Machine,Shifts,Count\nCut,06:00-14:00,2", "column 'Count' is not used"),
        ("shifts", "Days,From,To\nMon,6:00,14:00\nSun,,", "'Sun' has no times"),
        ("setups", "From,To,Time,Cost\n*,*,1,90", "column 'Cost' is not used"),
        ("setups", "From,To,Time\n*,*,1\nRde,Blue,5", "no job is of 'Rde'"),
        ("setups", "From,To,Time\n*,*,1\nAdd 5 on Mondays", "line 3 .'Add 5"),
        ("max_wait", "Job,Cut,Max wait\nA,1,2\nB,1,2\nC,1,2", "column 'Cut' is not used"),
    ],
)
def test_what_a_table_does_not_use_is_named(write, key, text, warning):
    with pytest.warns(InputWarning, match=warning):
        read_line(SHOP, CLOCK, **{key: write(text)})


def test_all_sheets_beside_the_orders_are_read_unless_they_are_turned_off(write):
    path = book(
        write,
        Pedidos=ORDERS,
        Cambios=MATRIX.format(""),
        Turnos="Día,Hora de inicio,Hora de fin\nLunes a viernes,06:00,14:00",
        Festivos="Fecha,Nombre\n2026-03-04,Fiesta local",
        Esperas="Pedido,Espera máxima\nA,1\nB,2",
        Notas="Revisado el lunes",
    )
    line = line_of(path)
    assert line.get(Changeovers).times.tolist() == [[[0, 3], [4, 0]]]
    assert line.get(Waiting).times.tolist() == [[1], [2]]
    assert line_of(path, setups=False, max_wait=False).hash() == hours("Mon-Fri 6:00-14:00; off 2026-03-04")
    assert not line_of(path, setups=False, max_wait=False, shifts=False)


@pytest.mark.parametrize(
    ("name", "text", "rule"),
    [
        ("Sheet2", MATRIX.format(""), Changeovers),
        ("Waiting", "Order,Hours\nA,1\nB,2", Waiting),
        ("Sheet2", "Days,From,To\nMon,06:00,14:00", Shifts),
    ],
)
@pytest.mark.slow
def test_a_sheet_that_may_be_a_side_table_is_asked_about(write, name, text, rule):
    path = book(write, Orders=ORDERS, **{name: text})
    use, leave = offers(refusal(line_of, path))
    assert line_of(path, **use).get(rule) and not line_of(path, **leave)


@pytest.mark.slow
def test_an_error_in_a_sheet_says_how_to_do_without_it(write):
    path = book(write, Orders=ORDERS, Setups=MATRIX.format(""), **{"Old setups": MATRIX.format("")})
    leave, first = offers(refusal(line_of, path))
    assert not line_of(path, **leave)
    with pytest.warns(InputWarning, match="#Old setups: the sheet is not used"):
        assert line_of(path, **first).get(Changeovers)


@pytest.mark.parametrize("selector", ["", "#Orders"])
@pytest.mark.slow
def test_an_unused_sheet_is_named_with_the_setting_that_uses_it(write, selector):
    def hide(workbook):
        workbook["Machines"].sheet_state = "hidden"

    path = book(write, hide, Orders=ORDERS, Machines="Machine,Count\nCut,2", Stock="Steel,5\nPaint,9")
    with pytest.warns(InputWarning) as heard:
        assert not line_of(path + selector)
    assert [str(each.message).partition(":")[0] for each in heard] == [
        "plan.xlsx#Machines",
        "plan.xlsx#Stock",
    ]
    with pytest.warns(InputWarning, match="#Stock"):
        assert line_of(path + selector, **offers(heard[0].message)[0]).get(Parallel)


@pytest.mark.slow
def test_a_sheet_of_crews_is_asked_about(write):
    path = book(write, Orders=ORDERS, Crews="Crew,Works at,People\nFitters,Weld,1")
    (source,) = re.findall(r"instance=(\S+)\.$", str(refusal(line_of, path)))
    with pytest.warns(InputWarning, match="#Crews"):
        assert not line_of(source)


@pytest.mark.slow
def test_the_sheets_of_machines_and_of_shifts_must_agree(write):
    shifts = "Shift,Start,End\nEarly,06:00,14:00\nLate,14:00,22:00"
    path = book(write, Orders=ORDERS, Machines="Machine,Shifts\nCut,Early\nWeld,Early+Late", Shifts=shifts)
    assert line_of(path).hash() == hours("{Cut:06:00-14:00,Weld:06:00-22:00}")
    path = book(write, Orders=ORDERS, Machines="Machine,Shifts\nAll,07:00-08:00", Shifts=shifts)
    use, leave = offers(refusal(line_of, path))
    assert [line_of(path, **each).hash() for each in (use, leave)] == [
        hours("6:00-22:00"),
        hours("7:00-8:00"),
    ]


@pytest.mark.parametrize(
    "others",
    [{}, {"Machines": "Machine,Count\nCut,2\nWeld,1"}, {"Products": "Product,Cut,Weld\nP,3,6\nQ,5,1"}],
)
def test_a_sheet_of_orders_with_only_its_header_is_refused(write, others):
    path = book(write, Orders="Week 12\nOrder,Cut,Weld\nTotal,0,0", **others)
    assert re.search("row 2 is a header.*no orders", str(refusal(load_instance, path)))


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("From,To,Time\n*,Red,1\nany,Blue,2\nAll,Tan,3", [[0, 2, 3], [1, 0, 3], [1, 2, 0]]),
        (
            "Von,Nach,Zeit\nRed,Blue,1\nRed,sonstige,2\nalle,alle,3\nTan,Tan,4",
            [[0, 1, 2], [3, 0, 3], [3, 3, 4]],
        ),
        ("From,To,Time\nRed,*,5\n*,Blue,2\nRed,Blue,7\n*,*,0", [[0, 7, 5], [0, 0, 0], [0, 2, 0]]),
        ("From,To,Time\n*,*,2\nStart,Red,0\nRed,Red,x", [[0, 2, 2], [2, 0, 2], [2, 2, 0]]),
        (",Red,Blue,Tan\n*,1,2,3", [[0, 2, 3], [1, 0, 3], [1, 2, 0]]),
        (",Blue,Other\nRed,1,\nTan,,4\nOther,,9", [[0, 1, 9], [9, 0, 9], [4, 4, 0]]),
        (",Red,Blue,Tan\nStart,0,0,0\nRed,0,1,1\nBlue,2,0,2\nTan,3,3,0", [[0, 1, 1], [2, 0, 2], [3, 3, 0]]),
    ],
)
def test_the_most_specific_changeover_wins(write, text, times):
    assert changeovers(write(text)) == [times]


def test_rows_for_any_machine_fill_the_gaps_of_a_machines_own(write):
    times = changeovers(write("Line,From,To,Time\n*,*,*,2\nWeld,Red,Blue,9"))
    assert [(matrix[0][1], matrix[1][0]) for matrix in times] == [(2, 2), (9, 2)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("From,To,Time\nRed,*,5\n*,Blue,2", "from 'Red' to 'Blue' has two times"),
        ("From,To,Time\n*,*,1\nInitial,Red,5", "line 3.*'Initial'.*first job"),
        ("From,To,Time\n*,*,1\n,Red,5", "line 3.*blank label.*first job"),
        ("From,To,Time\n*,*,1\nRed,End,5", "line 3.*'End'.*last job"),
        ("From,To,Time\n*,*,1\nRed,Blue,x", "line 3.*forbidden"),
        (",Red,Blue,Tan\n,5,5,5\nRed,0,1,1\nBlue,2,0,2\nTan,3,3,0", "line 2.*first job"),
        (",Red,Blue,Tan\nRed,0,1,1\nBlue,2,0,2\nTan,3,3,0\n\nInicio,5,5,5", "line 6.*'Inicio'"),
        (",Red,Blue,Tan\nRed,0,X,1\nBlue,2,0,2\nTan,3,3,0", "line 2.*forbidden"),
    ],
)
def test_a_changeover_that_cannot_be_planned_with_is_asked_about(write, text, words):
    assert re.search(words, str(refusal(changeovers, write(text))))


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("Days,From,To,Break\nMon-Fri,07:00,15:30,11:30-12:15", "Mon-Fri 7:00-11:30, 12:15-15:30"),
        ("Start time,End time,Lunch start,Lunch end\n7:00,15:00,12:00,12:30", "7:00-12:00, 12:30-15:00"),
        ("From,To,Break from,Break (min)\n7,15,12,30", "7:00-12:00, 12:30-15:00"),
        ("Shifts,Break 1,Break 2\n7:00-15:00,9:00-9:15,12:00-13:00", "7:00-9:00, 9:15-12:00, 13:00-15:00"),
        ("Tag;Beginn;Ende;Pause\nFr;22:00;06:00;02:00-03:00", "Fri 22:00-02:00; Sat 3:00-6:00"),
        ("Day,From,To,Kind\nFri,22:00,6:00,shift\nFri,2:00,3:00,break", "Fri 22:00-02:00; Sat 3:00-6:00"),
        ("Shift name,From,To\nDay,7:00,15:00\nLunch,12:00,13:00", "7:00-12:00, 13:00-15:00"),
        ("From,To,Break\n6:00,14:00,10:00-11:00\n9:00,12:00,0", "6:00-14:00"),
        (
            "Schicht,Wochentag,Von,Bis\nFrüh,Mo-Mi,6:00,14:00\nSpät,Do,14:00,22:00",
            "Mon-Wed 6:00-14:00; Thu 14:00-22:00",
        ),
        ("Día,Desde,Hasta\nLu-Mi,6:00,14:00\nDo,8:00,9:00", "Mon-Wed 6:00-14:00; Sun 8:00-9:00"),
        ("Jours,Heure de début,Heure de fin\ndu lundi au vendredi,8h,16h30", "Mon-Fri 8:00-16:30"),
        ("Dias,Início,Fim\nsegunda-feira a sexta-feira,8:00,16:00", "Mon-Fri 8:00-16:00"),
        ("Дни,Начало,Конец\nПн-Пт,8:00,16:00", "Mon-Fri 8:00-16:00"),
        ("星期,开始时间,结束时间\n周一至周五,8:00,16:00", "Mon-Fri 8:00-16:00"),
        ("Machine,Mon,Tue,Wed\nAll,6:00-14:00,off,8:00-9:00", "Mon 6:00-14:00; Wed 8:00-9:00"),
        ("From,To,Hours,Mon,Tue,Wed\n6:00,14:00,8,x,,x", "Mon, Wed 6:00-14:00"),
        ("Cell,From,To\nWeld,6:00,14:00", "{Weld:6:00-14:00}"),
        (
            "Start date,Start time,End date,End time,Kind\n2026-03-03,20:00,2026-03-05,6:00,downtime",
            "off 2026-03-03 20:00 .. 2026-03-05 6:00",
        ),
    ],
)
def test_a_table_of_shifts_means_what_the_text_means(write, text, meaning):
    assert hours(write(text)) == hours(meaning)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("From,To,Break (min)\n7:00,15:00,30", "'Break .min.'.*does not say when"),
        ("From,To,Pause\n7:00,15:00,0:30", "'Pause'.*does not say when"),
        ("From,To,Hours\n7:00,15:00,7.5", "'Hours'.*If the rest is a break"),
        ("From,To,Break\n7:00,15:00,16:00-17:00", "not within"),
        ("From,To,Siesta\n7:00,15:00,12:00-13:00", "heading 'Siesta' is unknown"),
        ("Tag,Von,Bis\nDo,7:00,15:00", "Thursday or Sunday"),
        ("Colour,Size\nRed,2", "first row has 'Colour'"),
    ],
)
def test_unclear_shifts_are_asked_about(write, text, words):
    assert re.search(words, str(refusal(hours, write(text))))


def test_false_for_shifts_says_that_it_keeps_the_machines_hours(write):
    machines = write("Machine,Shifts\nAll,06:00-14:00")
    with pytest.warns(InputWarning, match="still hold") as heard:
        read_line(SHOP, CLOCK, machines=machines, shifts=False)
    assert read_line(SHOP, CLOCK, machines=machines, **offers(heard[0].message)[0]).hash() == hours("24/7")


def test_a_list_of_waits_may_have_its_columns_in_any_order(write):
    path = write("Max wait,Machine,Order\n1,Cut,A\n2,Cut,B\nnone,Cut,C")
    assert read_line(SHOP, max_wait=path).get(Waiting).times.ravel().tolist() == [1, 2, float("inf")]


@pytest.mark.slow
def test_several_unnamed_matrices_can_all_be_used(write):
    path = book(write, Orders=ORDERS, Cut=MATRIX.format(""), Weld=MATRIX.format("").replace("3", "9"))
    _, both, _ = offers(refusal(line_of, path))
    assert line_of(path, **both).get(Changeovers).times[:, 0, 1].tolist() == [3, 9]


def test_changeovers_with_only_a_header_are_refused_for_that(write):
    with pytest.raises(InputError, match="nothing is below"):
        read_line(SHOP, setups=write("From,To,Minutes"))
