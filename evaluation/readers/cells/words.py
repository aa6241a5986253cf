"""The usual names of columns, in the languages that planners' files come in."""

import re
import unicodedata


def words_of(text: str) -> list[str]:
    """Lower-case words without accents, punctuation or anything in brackets.

    >>> words_of("dueDate (min)"), words_of("Nazwa części")
    (['due', 'date'], ['nazwa', 'czesci'])
    """
    text = re.sub(r"[(\[].*?[)\]]", " ", text[:200])
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold().replace("ł", "l").replace("\u0131", "i")
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+|\d+", plain)


def name_set(text: str) -> frozenset[str]:
    """Names set apart by spaces, with `_` between the words of one name."""
    return frozenset(" ".join(words_of(name)) for name in text.split())


JOB = name_set("""job jobs order orders work_order wo production_order shop_order sales_order po jobid jobname
    jobno orderid orderno workorder task tasks auftrag aufträge auftragsnummer auftragsnr fertigungsauftrag
    tâche tâches commande ordre travail trabajo tarea pedido orden tarefa ordem lavoro commessa ordine zadanie
    zadania zlecenie zlecenia opdracht iş sipariş zakázka pekerjaan заказ работа задание 工件 订单 作业 ジョブ""")
NAME = name_set("name names label nom nombre nome nazwa naam bezeichnung název название наименование 名称")
IDENTIFIER = name_set("id code ref reference key ticket serial código codice kod référence")
PRODUCT = name_set("""part parts product products item items sku article lot batch model piece component recipe
    artikel artikelnummer teil bauteil produkt produit pièce producto pieza produto peça prodotto articolo
    część części wyrób ürün lote изделие деталь 产品""")
ROW_NUMBER = name_set("""no nr n num number lp l_p index idx row pos position s_no sr_no sl_no sno lfd_nr nummer
    numer numero seq sequence rank unnamed_0 serial_no line_no row_no row_number 序号""")
MACHINE = name_set("""machine machines mach mc stage stages station stations workstation work_station work_center
    work_centre workcenter resource equipment process maschine maschinen arbeitsplatz anlage máquina etapa
    estación macchina maszyna stanowisko poste makine mesin stroj станок машина 机器 设备 機械""")
STEP = name_set("""operation operations op step routing_step op_seq operation_sequence arbeitsgang vorgang schritt
    étape operación operação operazione fase operacja операция 工序 工程""")
TIME = name_set("""time times duration durations processing processing_time processing_times proc_time ptime pt
    p t run_time runtime cycle_time process_time operation_time machine_time value zeit dauer bearbeitungszeit
    durée temps tiempo duración tempo duração durata czas tijd süre время 时间 加工时间""")
RELEASE = name_set("""release releases released releasedate ready available availability arrival arrives earliest
    earliest_start not_before start_after material_ready material_available rj r_j ri r_i freigabe
    freigabetermin verfügbar frühester_start disponibilité disponible liberación llegada liberação rilascio
    dostępność gotowość поступление 到达时间""")
DUE = name_set("""due dues duedate duedates deadline deadlines dd dj d_j di d_i promised promise needed need
    required delivery_date delivery_due ship_date ship_by deliver_by finish_by finish_date target_date termin
    liefertermin lieferdatum fällig fälligkeit fälligkeitsdatum endtermin échéance délai limite entrega
    date_livraison vencimiento plazo prazo scadenza consegna leverdatum teslim срок 交期 交货期 納期""")
WEIGHT = name_set("""weight weights wt wj w_j wi w_i importance penalty gewicht gewichtung poids peso
    ponderación waga agirlik вес 权重""")
PRIORITY = name_set("priority priorities prio priorität priorité prioridad prioridade priorità priorytet")
FAMILY = name_set("""family families group type category class familie produktfamilie gruppe famille groupe
    familia grupo famiglia gruppo rodzina grupa семейство""")
TOTAL = name_set("""total totals sum sums subtotal subtotals summe gesamt gesamtzeit gesamtsumme zwischensumme
    insgesamt totale totaal totaux somme suma soma somma razem łącznie ogółem toplam celkem итого всего сумма
    合计 总计 合計""")
STATISTIC = name_set("""average avg mean min max minimum maximum count load mittelwert durchschnitt moyenne
    promedio media średnia среднее""")
REMARK = name_set("""note notes comment comments remark remarks description desc customer client status owner
    planner operator unit units uom source legend kunde bemerkung bemerkungen kommentar notiz beschreibung
    remarque remarques commentaire cliente notas observaciones descripción uwagi opis klient примечание 备注""")
AMOUNT = name_set("""qty quantity quantities pcs pieces amount size volume demand price cost costs revenue profit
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
