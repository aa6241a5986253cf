"""What must hold for any bytes: every reader gives a result or InputError."""

import contextlib
import io
import warnings
import zipfile

from flowshop.evaluation import InputError, InputWarning, Instance, load_instance
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.readers import read_line
from flowshop.evaluation.readers.start import match_order, read_saved

SHOP = Instance([[3, 6, 2]] * 3, job_names="ABC", machine_names=["Cut", "Weld", "Paint"], families="XYX")
PLAIN = Instance([[3, 6], [5, 1]])
CLOCK = {"start": "2026-03-02 06:00", "unit": "minutes"}
SETTINGS = (
    {},
    {"rows": "machines"},
    {"rows": "jobs", "columns": {"job": "1", "ignore": ["2"]}},
    {"columns": {"machine": "2", "time": "3"}},
    {"clock": {"start": "2026-12-21 06:00", "unit": "hours"}},
)
TEXTS = (
    "Plan\n\nJob,Family,Release,Due,Weight,Cut,Weld\nA,X,0,-5,1,3,6\nB,Y,2,15,2,5,1.5\nTotal,,,,,8,7.5\n",
    "Auftrag;Sägen;Fräsen;Termin\r\nA;1:30;0:45;22.12.2026\r\nB;2:00;0:05;23.12.2026\r\n",
    'Machine\tJ1\tJ2\tJ3\nM1\t"1.200,5"\t5\t2\nM2\t6\t\t4\n',
    "Job,Step,Machine,Time,Due\nA,10,Cut,3,9\n,20,Weld,6,\nB,10,Cut,5,12\nB,20,Weld,1,12\n",
    "# times\nM1: 3 5 2\nM2: 6 1 4\n",
    "| Job | Cut | Weld |\n|---|---|---|\n| Big pump | 3 | 6 |\n| B | 5 | 1 |\n",
    "number of jobs, number of machines, initial seed :\n3 2 873654221 9 9\ntimes :\n3 5 2\n6 1 4\n",
    "instance a\n2 2\n0 3 1 6\n0 5 1 1\nReldue\n-1 9 -1 2\n-1 8 -1 1\ninstance b\n1 2\n0 3 1 6\n",
    "2\n3\n3 6 2\n5 1 4\n0 1\n2 0\n0 3\n4 0\n0 5\n6 0\n",
    "3\n2\n9 8 7\n3 6\n5 1\n2 4\n",
    '{"name": "a", "n": 2, "machines": ["Cut", "Weld"], "times": [[3, 6], [5, 1.5]], "due": [9, null]}',
    '{"jobs": [{"id": "A", "operations": [{"machine": "X", "time": 3}, {"machine": "Y", "time": 6}]}]}',
    '[{"job": "A", "times": [3, 6]}, {"job": "B", "times": [5, 1]}]',
    '{"Cut": {"X": {"X": 0, "Y": 3}, "Y": {"X": 4, "Y": 0}}}',
    "Cut\nFrom/To,X,Y\nX,-,3\nY,4,0\n\nWeld,X,Y\nX,0,1\nY,2,0\n",
    "Machine,From,To,Time\nCut,A,B,3\nCut,B,A,4\n",
    "Job,Cut-Weld,Weld-Paint\nA,1,inf\nB,,2\nC,0,0\n",
    "Job,After,Max wait\nA,Cut,1\nB,Weld,2\n",
    "position,job,machine,start,end\n1,B,Cut,0,3\n2,'=A,Cut,3,5\n",
    '{"sequence": ["B", "A"]}',
    '{"machines_per_stage": [1, 2], "unit": "min", "times": [[[4], [9, 7]], [[6], [5, null]]]}',
    '[{"job": "A", "due": 9, "Saw": 4, "Oven": {"Old": 9, "New": 7}}]',
    '{"families": ["X", "Y"], "machines": ["Cut", "Weld", "Paint"], "setups": [[0, 3], [4, 0]]}',
    "Job,Family,Cut,Weld,Notes\nA,X,3,6,#N/A\nB,Y,5,1,Err:502\n",
)
SHEET = (
    '<row r="1"><c r="A1" t="inlineStr"><is><t>Job</t></is></c><c t="inlineStr"><is><t>Cut</t></is></c></row>'
    '<row r="2"><c t="inlineStr"><is><t>A</t></is></c><c r="B2"><f>1+2</f><v>3.5</v></c></row>'
)
ODS_SHEET = (
    "<t:table-row><t:table-cell><p>Job</p></t:table-cell><t:table-cell><p>Cut<s/>1</p></t:table-cell>"
    '</t:table-row><t:table-row t:number-rows-repeated="1"><t:table-cell o:value="7"/>'
    '<t:table-cell o:time-value="PT26H00M00S" t:number-columns-repeated="1"/></t:table-row>'
)
SAMPLES = [text.encode() for text in (*TEXTS, SHEET, ODS_SHEET)]


def workbook(rows):
    """The smallest workbook, around the XML of one sheet's rows."""
    schemas = "http://schemas.openxmlformats.org"
    main, links = f"{schemas}/spreadsheetml/2006/main", f"{schemas}/officeDocument/2006/relationships"
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
    entries = {
        "[Content_Types].xml": f'<Types xmlns="{schemas}/package/2006/content-types">'
        f'<Override PartName="/xl/workbook.xml" ContentType="{kind}"/></Types>',
        "xl/workbook.xml": f'<workbook xmlns="{main}" xmlns:r="{links}"><sheets>'
        '<sheet name="S" sheetId="1" r:id="a"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{schemas}/package/2006/relationships">'
        f'<Relationship Id="a" Type="{links}/worksheet" Target="worksheets/s.xml"/></Relationships>',
        "xl/worksheets/s.xml": b'<worksheet xmlns="%b"><sheetData>%b</sheetData></worksheet>'
        % (main.encode(), rows),
    }
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return data.getvalue()


def ods_workbook(rows):
    """The smallest ods, around the XML of one sheet's rows."""
    space = "urn:oasis:names:tc:opendocument:xmlns"
    start = (
        f'<o:document-content xmlns="{space}:text:1.0" xmlns:o="{space}:office:1.0" '
        f'xmlns:t="{space}:table:1.0" '
        'xmlns:c="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0">'
        '<o:body><o:spreadsheet><t:table t:name="S">'
    )
    end = "</t:table></o:spreadsheet></o:body></o:document-content>"
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", start.encode() + rows + end.encode())
    return data.getvalue()


def packed(data):
    """Put a sheet's XML in a workbook. It is packed after it was changed, or only a checksum would break."""
    if data.startswith(b"<row"):
        return workbook(data)
    return ods_workbook(data) if data.startswith(b"<t:") else data


def read_every_way(data, path):
    """Put the bytes at the path and give it to every reader. Returns how many accepted it."""
    path.write_bytes(packed(data))
    shop = PLAIN if len(data) % 3 == 0 else SHOP
    readers = (
        lambda: make_problem(load_instance(path)),
        lambda: make_problem(load_instance(f"{path}#1", **SETTINGS[len(data) % len(SETTINGS)])),
        lambda: make_problem(shop, line=read_line(shop, setups=str(path))),
        lambda: make_problem(shop, line=read_line(shop, max_wait=str(path))),
        lambda: make_problem(shop, line=read_line(shop, CLOCK, machines=str(path))),
        lambda: make_problem(shop, line=read_line(shop, CLOCK, shifts=data[:200].decode(errors="replace"))),
        lambda: make_problem(shop, line=read_line(shop, parallel=data[:200].decode(errors="replace"))),
        lambda: match_order(read_saved(path).labels, shop),
    )
    accepted = 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        warnings.simplefilter("error", RuntimeWarning)  # numpy's, of an overflow
        for read in readers:
            with contextlib.suppress(InputError):
                read()
                accepted += 1
    return accepted
