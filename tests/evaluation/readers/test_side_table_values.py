"""Workbooks and side tables as planners write them, each with a makespan that was worked out by hand."""

import shlex

import pytest

from flowshop.evaluation import InputError, InputWarning, Instance, load_instance
from flowshop.evaluation.readers import read_line
from flowshop.pipelines import solve

ORDERS = "Order,Family,Saw,Oven,Pack|A,Steel,60,120,30|B,Alu,30,90,60|C,Steel,45,60,30"
CLOCK = {"start": "2027-04-05 06:00", "unit": "minutes"}  # a Monday
MORNINGS = "Days,From,To|Mon-Fri,06:00,10:00"
MATRIX = ",Steel,Alu|Steel,0,20|Alu,10,0"

PLAIN = 360
TWO_OVENS = 300
WITH_MATRIX = 390
IN_MORNINGS = 1560  # four hours on Monday, and two on Tuesday
WITH_BREAK = 1620  # from 08:00 to 08:30, on both days
TUESDAY_OFF = 3000


@pytest.fixture
def makespan(write):
    """Gives the makespan of the orders in their own sequence, beside some sheets. `|` ends a row."""

    def makespan(sheets, *overrides, clock=CLOCK, dates=None):
        book = {
            name: [
                [int(cell) if cell.isdecimal() else cell or None for cell in row.split(",")]
                for row in text.split("|")
            ]
            for name, text in ({"Orders": ORDERS} | sheets).items()
        }
        path = write(book)
        instance = load_instance(f"{path}#Orders", clock=clock, columns={"dates": dates})
        settings = [f"clock.{key}={value}" for key, value in clock.items()]
        settings += [override.replace("FILE", path) for override in overrides]
        return solve(instance, "algorithm=evaluate", "tracking.enabled=false", *settings).value

    return makespan


READ = {
    "two words for a count": ({"Maszyny": "Maszyna,Liczba sztuk|Oven,2"}, TWO_OVENS),
    "a code beside the name": ({"Machines": "ID,Name,Count|1,Saw,1|2,Oven,2"}, TWO_OVENS),
    "Thu": ({"Shifts": "Start,End,Mon,Tue,Wed,Thu,Fri|06:00,10:00,x,x,x,x,x"}, IN_MORNINGS),
    "Do": ({"Schichten": "Von,Bis,Mo,Di,Mi,Do,Fr|06:00,10:00,x,x,x,x,x"}, IN_MORNINGS),
    "dots": ({"Ploegen": "Dag,Van,Tot|ma-vr,06.00,10.00"}, IN_MORNINGS),
    "a length": ({"Shifts": "Days,Start,Duration|Mon-Fri,06:00,4:00"}, IN_MORNINGS),
    "a length of downtime": ({"Downtime": "Machine,Date,Start,Minutes|Oven,2027-04-05,07:00,60"}, 420),
    "a break in words": ({"Turnos": "Dias,Início,Fim,Pausa|seg-sex,06:00,10:00,08:00 às 08:30"}, WITH_BREAK),
    "a break by name": ({"Shifts": "Name,From,To|Early,06:00,10:00|Lunch,08:00,08:30"}, WITH_BREAK),
    "day first": ({"Shifts": MORNINGS, "Festivos": "Fecha|06/04/2027|25/12/2027"}, TUESDAY_OFF),
    "month first": ({"Shifts": MORNINGS, "Holidays": "Date|4/6/27|12/25/27"}, TUESDAY_OFF),
    "a month's name": ({"Shifts": MORNINGS, "Jours fériés": "Date|6 avril 2027"}, TUESDAY_OFF),
    "no header": ({"Shifts": MORNINGS, "Feiertage": "2027-04-06,Betriebsruhe"}, TUESDAY_OFF),
    # C takes 200 on the saw, which B only leaves at 150.
    "waits by stage": (
        {"Orders": ORDERS.replace("45", "200"), "Esperas": "Etapa,Espera máxima|Saw,30|Oven,30"},
        440,
    ),
}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*the column 'ID' is not used")
@pytest.mark.parametrize("case", READ)
def test_a_sheet_is_read_to_its_value(makespan, case):
    sheets, value = READ[case]
    assert makespan(sheets) == value


HARMLESS = {
    "events": ("Calendar", "Date,Event|2027-04-05,Audit", PLAIN),
    "people's holidays": ("Holidays", "Employee,From,To|Ann,2027-04-05,2027-04-09", PLAIN),
    "people's hours": ("Hours", "Name,Mon,Tue,Wed|Ann,8,8,6|Bob,8,7,8", PLAIN),
    "a roster": ("Staff", "Name,Machine,Shift|Ann,Saw,Early|Bob,Oven,Late", PLAIN),
    "who has which shift": ("Shifts", "Name,Shift|Ann,Early|Bob,Late", PLAIN),
    "a remark": ("Shifts", "Note|We work 06:00-14:00 as a rule", PLAIN),
    "meetings": ("Meetings", "Day,Start,End,Topic|Mon,09:00,10:00,Planning", PLAIN),
    "a summary": ("Summary", "Machine,Count|Saw,3|Oven,3|Pack,3", PLAIN),
    "journeys": ("Deliveries", "From,To,Time|Berlin,Paris,600|Paris,Rome,700", PLAIN),
    "parameters": ("Setup", "Parameter,Value,Min,Max|Feed,3,1,5|Heat,180,100,200", PLAIN),
    "an inventory": ("Machines", "Machine,Cost,Year|Saw,40,2011|Lathe,3,2001", PLAIN),
    "an inventory of words": ("Maschinen", "Maschine,Leistung,Bediener|Saw,5,Uwe|Lathe,7,Uwe", PLAIN),
    "power": ("Maschinen", "Maschine,Anzahl,Leistung|Saw,1,5|Oven,2,40", TWO_OVENS),
    "an age": ("Machines", "Machine,Transport,Age|Saw,20,3|Oven,0,12", PLAIN + 20),
    "a size": ("Machines", "Machine,Count,Capacity|Saw,1,2 m|Oven,2,500 kg", TWO_OVENS),
    "operators": ("Machines", "Machine,Count,Operator|Saw,1,Ann|Oven,2,Ann", TWO_OVENS),
    "a department": ("Macchine", "Macchina,Quantità,Reparto|Oven,2,B|Pack,1,B", TWO_OVENS),
    "an unused machine": ("Machines", "Machine,Count|Saw,1|Oven,2|Pack,1|Lathe,3", TWO_OVENS),
    "a note of a break": ("Shifts", "From,To,Notes|06:00,10:00,break 08:00-08:30", IN_MORNINGS),
}


@pytest.mark.slow
@pytest.mark.parametrize("case", HARMLESS)
def test_what_is_no_rule_only_gets_a_warning(makespan, case):
    name, table, value = HARMLESS[case]
    with pytest.warns(InputWarning, match=name):
        assert makespan({name: table}) == value


@pytest.mark.slow
def test_orders_that_wait_are_no_waiting_limits(makespan):
    assert makespan({"Waiting": "Order,Family,Saw,Oven,Pack|D,Alu,5,6,7|E,Alu,5,6,7"}) == PLAIN


@pytest.mark.slow
def test_holidays_add_to_typed_hours_and_need_a_date(makespan):
    holidays = {"Holidays": "Date|2027-04-06"}
    assert makespan(holidays, "line.shifts=Mon-Fri 06:00-10:00") == TUESDAY_OFF
    with pytest.warns(InputWarning, match="clock.start"):
        assert makespan(holidays, clock={}) == PLAIN
    with pytest.warns(InputWarning, match="clock.start"):
        assert makespan(holidays, "line.shifts=06:00-10:00", clock=CLOCK | {"start": "06:00"}) == IN_MORNINGS
    with pytest.warns(InputWarning, match="Holidays"):
        sheets = holidays | {"Machines": "Machine,Count|Oven,2"}
        assert makespan(sheets, "line.shifts=06:00-10:00", "line.machines=false") == IN_MORNINGS


@pytest.mark.slow
def test_a_setup_column_beside_a_table_of_changeovers_is_named(makespan):
    with pytest.warns(InputWarning, match="'Setup' is not used"):
        assert makespan({"Setups": MATRIX, "Machines": "Machine,Setup|Saw,15"}) == WITH_MATRIX


@pytest.mark.slow
def test_the_order_of_day_and_month_is_asked_for(makespan):
    sheets = {"Shifts": MORNINGS, "Holidays": "Date|06/04/2027"}
    with pytest.raises(InputError, match=r"columns\.dates=dmy or columns\.dates=mdy"):
        makespan(sheets)
    assert makespan(sheets, dates="dmy") == TUESDAY_OFF
    assert makespan(sheets, dates="mdy") == IN_MORNINGS


LIST = "From,To,Time|Steel,Alu,20|Alu,Steel,10"
BREAKS = "From,To,Break|06:00,10:00,"
DAYS_OFF = "Days,From,To,Kind|Mon-Fri,06:00,10:00,shift|"
WAITS = "Order,Saw,Oven|A,999,999|B,999,999|C,999,999"

# The sheet, its table, the error's advice, what following it replaces in the table, and the value then.
EDITS = [
    (
        "Machines",
        "Machine,Count|Oven,2||From,To|Steel,Alu",
        "a sheet or a file of its own",
        ("||From,To|Steel,Alu", ""),
        TWO_OVENS,
    ),
    ("Machines", "Machine,Count|Oven,2|Oven,2", "give it one", ("|Oven,2|", "|"), TWO_OVENS),
    ("Machines", "Machine,Count,Units|Oven,2,2", "Remove or rename", ("Units", "Notes"), TWO_OVENS),
    (
        "Machines",
        "Machine,Stage,Count|Oven,,1|Kiln,,1",
        "name that as its stage",
        ("Kiln,", "Kiln,Oven"),
        TWO_OVENS,
    ),
    ("Machines", "Machine,Count,Current family|Oven,2,Alu", "remove the column", (",Alu", ""), TWO_OVENS),
    ("Shifts", BREAKS + "30", "Write its start and end", ("30", "08:00-08:30"), WITH_BREAK),
    ("Shifts", BREAKS + "18:00-18:30", "Correct it", ("18:", "08:"), WITH_BREAK),
    ("Shifts", "From,To,Break from,Break|06:00,10:00,08:00,0.5", "'30 min'", ("0.5", "30 min"), WITH_BREAK),
    ("Shifts", "From,Duration|06:00,4", "'30 min'", (",4", ",240 min"), IN_MORNINGS),
    ("Shifts", "From,To|06:00,", "Give both", ("00,", "00,10:00"), IN_MORNINGS),
    (
        "Shifts",
        "From,To,Hours,Break|06:00,10:00,3.5,",
        "a column Break",
        ("3.5,", "3.5,08:00-08:30"),
        WITH_BREAK,
    ),
    ("Shifts", DAYS_OFF + "2027-04-06,,,", "Kind: shift or off", (",,,", ",,,off"), TUESDAY_OFF),
    ("Shifts", DAYS_OFF + "2027-04-06,,,party", "holiday or downtime", ("party", "holiday"), TUESDAY_OFF),
    (
        "Shifts",
        DAYS_OFF + "13/04/2027,,,off|04/14/2027,,,off",
        "like 2026-12-21",
        ("04/14/2027", "2027-04-06"),
        TUESDAY_OFF,
    ),
    ("Downtime", "Machine,Date,Minutes,From|Oven,2027-04-05,60,", "a column From", ("60,", "60,07:00"), 420),
    ("Setups", LIST + "|Steel,Alu,30", "give it one", ("|Steel,Alu,30", ""), WITH_MATRIX),
    ("Setups", LIST + "|Cold machine,Steel,15", "write 0", ("15", "0"), WITH_MATRIX),
    (
        "Setups",
        "From,To,Time,First setup|Steel,Alu,20,15|Alu,Steel,10",
        "remove the column",
        (",15", ""),
        WITH_MATRIX,
    ),
    ("Setups", "To/From" + MATRIX, "write 'From/To'", ("To/From", "From/To"), WITH_MATRIX),
    ("Setups", ",Steel,Alu|Steel,0,20", "Add 1 row", ("20", "20|Alu,10,0"), WITH_MATRIX),
    ("Setups", MATRIX.replace("20", "x"), "Write a time", ("x", "20"), WITH_MATRIX),
    ("Setups", f"Saw|{MATRIX}||Saw |{MATRIX}", "Name each table's machine", ("Saw ", "Oven"), WITH_MATRIX),
    ("Max wait", WAITS + "|C,999,999", "give it one row", ("|C,999,999|", "|"), PLAIN),
    ("Max wait", "Order,Saw,Pack|A,999,999|B,999,999", "one limit after each", ("Pack", "Oven"), PLAIN),
]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::flowshop.evaluation.InputWarning")
@pytest.mark.parametrize(("name", "table", "advice", "edit", "value"), EDITS)
def test_the_advice_to_change_a_table_leads_to_its_value(makespan, name, table, advice, edit, value):
    with pytest.raises(InputError, match=advice):
        makespan({name: table})
    assert makespan({name: table.replace(*edit)}) == value


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sheets", "value"),
    [
        ({"Hoja2": MATRIX}, WITH_MATRIX),
        ({"Sheet3": MORNINGS}, IN_MORNINGS),
        ({"Orders": ORDERS.replace("45", "200"), "Limits": "Order,Max wait|A,30|B,30|C,30"}, 440),
    ],
)
def test_the_advice_to_name_a_sheet_leads_to_its_value(makespan, sheets, value):
    with pytest.raises(InputError) as raised:
        makespan(sheets)
    override = shlex.split(str(raised.value).partition("To use it, set ")[2])[0].removesuffix(".")
    assert makespan(sheets, override) == value


def test_a_date_with_slashes_is_the_day_that_the_others_show(write):
    shop = Instance([[3]])
    table = write("Shifts,Time off\n06:00-10:00,06/04/2027; 25/12/2027")
    typed = "06:00-10:00; off 2027-04-06, 2027-12-25"
    assert read_line(shop, CLOCK, shifts=table).hash() == read_line(shop, CLOCK, shifts=typed).hash()


def test_a_calendar_of_events_sets_no_rule(write):
    path = write(
        {
            "Orders": [["Order", "Saw", "Oven"], ["A", 3, 6]],
            "Calendar": [["Date", "Event"], ["2027-04-05", "Audit"]],
        }
    )
    with pytest.warns(InputWarning, match="Calendar"):
        assert not read_line(load_instance(path), CLOCK)


def test_a_question_about_equipment_offers_no_key():
    with pytest.raises(InputError, match=r"remove the column\.$"):
        Instance([[3]], machine_names=["Saw"], equipment=[{"Machine": "Saw", "Speed": 2}])
