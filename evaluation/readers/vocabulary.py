"""The usual names of columns, in the languages that planners' files come in."""

import re
import unicodedata
from functools import lru_cache

from flowshop.evaluation.readers.cells import UNITS


def words_of(text: str) -> list[str]:
    """Lower-case words without accents, punctuation or anything in brackets.

    >>> words_of("dueDate (min)"), words_of("Nazwa części")
    (['due', 'date'], ['nazwa', 'czesci'])
    """
    text = re.sub(r"[(\[].*?[)\]]", " ", text[:200])
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold().replace("ł", "l").replace("\u0131", "i")
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+|\d+", plain)


def _names(text: str) -> frozenset[str]:
    """Names set apart by spaces, with `_` between the words of one name."""
    return frozenset(" ".join(words_of(name)) for name in text.split())


JOB = _names("""job jobs order orders work_order wo production_order shop_order sales_order po jobid jobname
    jobno orderid orderno workorder task tasks auftrag aufträge auftragsnummer auftragsnr fertigungsauftrag
    tâche tâches commande ordre travail trabajo tarea pedido orden tarefa ordem lavoro commessa ordine zadanie
    zadania zlecenie zlecenia opdracht iş sipariş zakázka pekerjaan заказ работа задание 工件 订单 作业 ジョブ""")
NAME = _names("name names label nom nombre nome nazwa naam bezeichnung název название наименование 名称")
IDENTIFIER = _names("id code ref reference key ticket serial código codice kod référence")
PRODUCT = _names("""part parts product products item items sku article lot batch model piece component recipe
    artikel artikelnummer teil bauteil produkt produit pièce producto pieza produto peça prodotto articolo
    część części wyrób ürün lote изделие деталь 产品""")
ROW_NUMBER = _names("""no nr n num number lp l_p index idx row pos position s_no sr_no sl_no sno lfd_nr nummer
    numer numero seq sequence rank unnamed_0 serial_no line_no row_no row_number 序号""")
MACHINE = _names("""machine machines mach mc stage stages station stations workstation work_station work_center
    work_centre workcenter resource equipment process maschine maschinen arbeitsplatz anlage máquina etapa
    estación macchina maszyna stanowisko poste makine mesin stroj станок машина 机器 设备 機械""")
STEP = _names("""operation operations op step routing_step op_seq operation_sequence arbeitsgang vorgang schritt
    étape operación operação operazione fase operacja операция 工序 工程""")
TIME = _names("""time times duration durations processing processing_time processing_times proc_time ptime pt
    p t run_time runtime cycle_time process_time operation_time machine_time value zeit dauer bearbeitungszeit
    durée temps tiempo duración tempo duração durata czas tijd süre время 时间 加工时间""")
RELEASE = _names("""release releases released releasedate ready available availability arrival arrives earliest
    earliest_start not_before start_after material_ready material_available rj r_j ri r_i freigabe
    freigabetermin verfügbar frühester_start disponibilité disponible liberación llegada liberação rilascio
    dostępność gotowość поступление 到达时间""")
DUE = _names("""due dues duedate duedates deadline deadlines dd dj d_j di d_i promised promise needed need
    required delivery_date delivery_due ship_date ship_by deliver_by finish_by finish_date target_date termin
    liefertermin lieferdatum fällig fälligkeit fälligkeitsdatum endtermin échéance délai limite entrega
    date_livraison vencimiento plazo prazo scadenza consegna leverdatum teslim срок 交期 交货期 納期""")
WEIGHT = _names("""weight weights wt wj w_j wi w_i importance penalty gewicht gewichtung poids peso
    ponderación waga agirlik вес 权重""")
PRIORITY = _names("priority priorities prio priorität priorité prioridad prioridade priorità priorytet")
FAMILY = _names("""family families group type category class familie produktfamilie gruppe famille groupe
    familia grupo famiglia gruppo rodzina grupa семейство""")
TOTAL = _names("""total totals sum sums subtotal subtotals summe gesamt gesamtzeit gesamtsumme zwischensumme
    insgesamt totale totaal totaux somme suma soma somma razem łącznie ogółem toplam celkem итого всего сумма
    合计 总计 合計""")
STATISTIC = _names("""average avg mean min max minimum maximum count load mittelwert durchschnitt moyenne
    promedio media średnia среднее""")
REMARK = _names("""note notes comment comments remark remarks description desc customer client status owner
    planner operator unit units uom source legend kunde bemerkung bemerkungen kommentar notiz beschreibung
    remarque remarques commentaire cliente notas observaciones descripción uwagi opis klient примечание 备注""")
AMOUNT = _names("""qty quantity quantities pcs pieces amount size volume demand price cost costs revenue profit
    margin week year date start end begin completion slack lateness tardiness makespan menge anzahl stück
    stückzahl losgröße preis datum quantité qté prix cantidad precio fecha quantidade quantità ilość sztuk cena
    aantal miktar adet количество 数量""")
# Beginnings of the names of common processes. They only ever suggest which side the machines are.
PROCESSES = re.compile(
    r"\b(cut|saw|drill|mill|turn|lathe|grind|weld|paint|coat|assembl|pack|polish|inspect|test|wash|clean|dry"
    r"|mix|bak|oven|cool|fill|press|print|bind|fold|bend|cast|mou?ld|forg|sand|sew|dye|finish|laser|cnc|prep"
    r"|deburr|cur[ei]|heat|trim|stamp|punch|qc|qa|sag|fras|bohr|dreh|schleif|schweiss|lackier|montage|verpack"
    r"|decoup|soud|peint|cort|sold|pint)(e|\w?ing|er|en|y|ion|aging|age|ure|ura|adura)?\b"
)
NUMBERED_MACHINE = re.compile(
    rf"(?:(?:p|t|time|proc|processing time)(?: on)? )?(?:m|{'|'.join(sorted(MACHINE | STEP))}) (?:\d+|[a-z])"
    r"|(?:pt|time|processing time) \d+"
)
NUMBERED_JOB = re.compile(rf"(?:j|{'|'.join(sorted(JOB | PRODUCT))}) (?:\d+|[a-z])")

# Words that add nothing to a heading: "Order no.", "Date de livraison", "Release time".
FILLERS = _names("no nr n num number numer numero id code name nazwa nom nombre of the de du d la del di")
TIMING = _names("date dates time times at by from on ab am fecha data day job order")
# In order of precedence. A heading has the role if it is one of the names, apart from those words.
ROLES = {
    "job": (JOB, FILLERS),
    "name": (NAME, frozenset()),
    "identifier": (IDENTIFIER, frozenset()),
    "row number": (ROW_NUMBER, frozenset()),
    "product": (PRODUCT, FILLERS),
    "machine": (MACHINE, FILLERS),
    "step": (STEP, FILLERS),
    "time": (TIME, FILLERS),
    "release": (RELEASE, FILLERS | TIMING),
    "due": (DUE, FILLERS | TIMING),
    "weight": (WEIGHT, FILLERS | JOB | _names("tardiness priority late lateness factor")),
    "priority": (PRIORITY, FILLERS | JOB | _names("level")),
    "family": (FAMILY, FILLERS | JOB | PRODUCT | _names("setup changeover colour color")),
    "total": (TOTAL, frozenset()),
    "statistic": (STATISTIC, frozenset()),
    "remark": (REMARK, FILLERS | JOB | PRODUCT),
    "amount": (AMOUNT, FILLERS | JOB | PRODUCT | _names("time unit")),
}
# One of these words is enough, wherever it stands in the heading.
TELLING_WORDS = {
    "due": _names("due deadline termin liefertermin échéance"),
    "total": TOTAL,
    "amount": _names("qty quantity price cost date"),
}
LABEL_ROLES = ("job", "identifier", "name", "product", "row number")
JOB_DATA_ROLES = ("release", "due", "weight", "priority", "family")


@lru_cache(maxsize=2**16)
def role_of(heading: str) -> str | None:
    """The role that a heading usually names.

    >>> role_of("Order no."), role_of("due_date"), role_of("Welding")
    ('job', 'due', None)
    """
    if heading in ("#", "№", "N°", "Nº"):
        return "row number"
    words = words_of(heading)
    bare = words[:-1] if len(words) > 1 and words[-1] in UNITS else words
    bare = bare[:-1] if len(bare) < len(words) and len(bare) > 1 and bare[-1] == "in" else bare
    if numbered_machine(heading):
        return None
    for role, (names, fillers) in ROLES.items():
        if names & {" ".join(words), " ".join(bare), " ".join(w for w in bare if w not in fillers)}:
            return role
    if len(words) == 1 and len(words[0]) > 1 and words[0] in UNITS:
        return "time"
    return next((role for role, telling in TELLING_WORDS.items() if telling.intersection(words)), None)


def numbered_machine(label: str) -> bool:
    """Such as M1, Stage 2 or p_machine3."""
    symbol = re.fullmatch(r"[pt]_?\d+", label)  # P1, with a capital, is as often a product
    return bool(symbol or NUMBERED_MACHINE.fullmatch(" ".join(words_of(label))))


def like_machine(label: str) -> bool:
    return numbered_machine(label) or PROCESSES.search(" ".join(words_of(label))) is not None


def like_job(label: str) -> bool:
    """Such as J1 or Order 17."""
    return NUMBERED_JOB.fullmatch(" ".join(words_of(label))) is not None


def is_familiar(heading: str) -> bool:
    """Whether a cell reads as a heading of any kind."""
    return role_of(heading) is not None or like_machine(heading) or like_job(heading)


def unit_of(heading: str) -> str | None:
    """The unit of time that a heading names.

    >>> unit_of("Cutting (min)"), unit_of("due_hours"), unit_of("Machine D")
    ('minutes', 'hours', None)
    """
    found = re.search(r"[(\[](?:in )?(\w+)\.?(?:/\w+)?[)\]]|[ _,/](\w{2,}|h)\.?$", heading[-60:])
    word = (found[1] or found[2]) if found else ""
    return UNITS.get(word.lower() if len(word) > 1 else word)
