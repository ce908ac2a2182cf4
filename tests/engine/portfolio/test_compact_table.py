"""The compact table gives back what was put in, and its files hold the same."""

import csv
import datetime as dt
import json
import random

import numpy as np
import openpyxl
import pytest
from python_calamine import CalamineWorkbook

import rebarlife
from rebarlife.portfolio.assessing.gathering import Gathering
from rebarlife.portfolio.table import ResultTable, table_of
from rebarlife.portfolio.writing import lines
from rebarlife.portfolio.writing.exports import write_csv, write_lines
from rebarlife.portfolio.writing.workbook import write_workbook
from rebarlife.rules.coded import Coded


@pytest.fixture(scope="module")
def gathered():
    """Rows, and their table. Ids outgrow a byte, and one column has numbers only in a part in the middle."""
    draw, rows, table = random.Random(2), [], Gathering(2600)
    for part in range(25):
        some = [
            {
                "id": f"E{part}.{number}",
                "verdict": draw.choice(["fail", "pass", None]),
                "utilisation": draw.choice([None, draw.uniform(-1, 1) * 10 ** draw.randint(-9, 18)]),
                "late": draw.random() if part == 3 else None,
                "never": None,
            }
            for number in range(100)
        ]
        words = {name: Coded.of(row[name] for row in some) for name in ("id", "verdict")}
        table.add(words | {n: np.array([row[n] for row in some], float) for n in ("utilisation", "late", "never")})
        rows += some
    return rows, ResultTable(table.columns())


def test_the_table_gives_back_its_rows(gathered):
    rows, table = gathered
    assert list(table) == rows
    assert (table[-1], list(table[5:8])) == (rows[-1], rows[5:8])
    assert table.to_pandas()["id"].tolist() == [row["id"] for row in rows]


@pytest.mark.parametrize("most_kept", [10, 10_000])
def test_every_file_holds_every_digit(gathered, tmp_path, monkeypatch, most_kept):
    monkeypatch.setattr(lines, "_MOST_KEPT", most_kept)
    rows, table = gathered
    write_lines(table, tmp_path / "t.jsonl")
    write_csv(table, tmp_path / "t.csv")
    write_workbook({"T": table}, tmp_path / "t.xlsx")
    assert list(map(json.loads, (tmp_path / "t.jsonl").read_text().splitlines())) == rows
    with (tmp_path / "t.csv").open(newline="") as file:
        found = [
            (id, word or None, *(float(n) if n else None for n in rest)) for id, word, *rest in [*csv.reader(file)][1:]
        ]
    assert found == [tuple(row.values()) for row in rows]
    book = openpyxl.load_workbook(tmp_path / "t.xlsx", read_only=True)
    assert list(book["T"].values) == [table.columns, *found]
    book.close()


def test_the_workbook_keeps_awkward_text_dates_and_colours(tmp_path):
    texts = [" a & <b> ", "_x0041_", "bell\x07", "two\nlines", "=A1"]
    days = [dt.date(2026, 5, 23), dt.date(1900, 3, 1), dt.date(1899, 1, 1), None, None]
    table = table_of(["name", "due", "verdict"], [[*pair, "fail"] for pair in zip(texts, days, strict=True)])
    write_workbook({"T": table, "Empty": table[:0]}, tmp_path / "t.xlsx")
    _, *rows = CalamineWorkbook.from_path(tmp_path / "t.xlsx").get_sheet_by_name("T").to_python()
    assert [row[0] for row in rows] == texts
    assert [row[1] for row in rows] == [*days[:2], "1899-01-01", "", ""]
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert (book["T"]["C2"].fill.fgColor.rgb, book["Empty"].max_row) == ("FFF4B6B6", 1)


def test_a_structure_has_the_worst_of_its_elements(stock):
    review = rebarlife.review(stock, workers=1)
    for structure in review.structures:
        own = [row for row in review.elements if row["structure.id"] == structure["structure.id"]]
        assert (structure["worst_element"], structure["elements"]) == (own[0]["id"], len(own))
        assert structure["failing"] == sum(row["verdict"] == "fail" for row in own)
        for name, worst in (("due", min), ("end_of_life_year", min), ("load_rating", min), ("utilisation", max)):
            assert structure[name] == worst((row[name] for row in own if row[name] is not None), default=None)
