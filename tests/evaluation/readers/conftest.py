import warnings

import openpyxl
import pytest

from flowshop.evaluation import InputWarning, load_instance


@pytest.fixture(autouse=True)
def no_unexpected_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputWarning, append=True)  # after a test's own filters
        yield


@pytest.fixture
def write(tmp_path):
    """Writes text, bytes, or a workbook from {sheet: rows}, and gives the path."""

    def write(content, name="plan.csv", change=None):
        if isinstance(content, dict):
            path, book = tmp_path / "plan.xlsx", openpyxl.Workbook()
            book.remove(book.active)
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            if change:
                change(book)
            book.save(path)
        else:
            path = tmp_path / name
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(path)

    return write


@pytest.fixture
def read(write):
    return lambda content, name="plan.csv", **settings: load_instance(write(content, name), **settings)
