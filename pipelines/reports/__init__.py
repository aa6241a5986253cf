"""The files that a run writes: its result, tables, charts, report and workbook.

- `files` renders them all, and `folder` writes them safely.
- `tables` holds the schedule as tables, `lists` adapts those for people, and `workbook` writes the xlsx.
- `report` fills the HTML template with the `findings` and the charts: `gantt`, `convergence` and `front`.
- `markup`, `axis` and `colours` help to draw, and `calendar` and `wording` turn times into text.
"""
