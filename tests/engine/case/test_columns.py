"""Rows that are read together give the elements and the faults that each gives alone."""

import csv
import random
import runpy
from types import SimpleNamespace

import openpyxl
import pytest

from cases import ROOT
from rebarlife import load_registry
from rebarlife.case.document.from_columns import read_columns
from rebarlife.case.document.from_rows import ChunkReader, read_chunk
from rebarlife.case.load import open_table
from rebarlife.plugin import CredibleRange, InputRule, Meaning, Notation, hookimpl

STOCK = runpy.run_path(str(ROOT / "validation" / "stock.py"))["stock"]
SLIPS = ["", "-", "x", 0, 1, True, -3, 0.4, 2.5, 30, 1e7, "30 cm", "1,5", "#REF!", "1990", "yes", "4Ø20", "C25/30"]
FURTHER = {
    "name": ["North", "South", " "],
    "group": ["Deck", "7"],
    "quantity": [2, 3, 0],
    "area_m2": [1.5, "20 ft²"],
    "concrete.grade": ["MB30", "C20/25"],
    "actions.spans_mm": ["6000; 7500", "6; 7.5 m", "6; 7", "9000"],
    "confirmed": ["all", "section"],
    "without": ["top"],
    "like": ["E0", "E1", "nobody"],
    "doubted": ["cores: cracked"],
    "bottom2.count": [2, 3],
    "load_cases.moment_knm": [10, 20],
    "structure.name": ["Quay", "Pier"],
    "models.shear": ["en-1992", "none"],
    "values.gamma_c": [1.4, 1.5],
}


def strangers_rule(values, groups):
    if values.get("height_mm", 0) % 350 == 0 and groups:
        yield "height_mm", "our forms have no such depth", "Measure it again"
    if values.get("cover_mm") == 33:
        raise KeyError("cover")


def of_the_width(written):
    return Meaning({"flange_width_mm": 3 * written.get("width_mm")}) if written.text == "triple" else None


@pytest.fixture(scope="module")
def registry():
    declared = [
        InputRule(strangers_rule),
        Notation("flange_width_mm", of_the_width),
        CredibleRange("cover_mm", lambda width_mm: (width_mm / 45, 500 / (width_mm != 450))),
    ]
    return load_registry([SimpleNamespace(rebarlife_quantities=hookimpl(lambda: declared))])


def varied_rows(seed):
    """A few invented elements, each many times with other sizes, notations and slips of the pen."""
    draw, rows = random.Random(seed), []
    for model in draw.sample(list(STOCK(60, seed)), 8):
        for key in draw.sample(sorted(FURTHER), 2):
            model |= {key: draw.choice(FURTHER[key])} if draw.random() < 0.5 else {}
        if "section.flange_width_mm" in model:
            model["section.flange_width_mm"] = "triple"
        if "bottom.count" in model and draw.random() < 0.5:
            model["bottom"] = f"{model.pop('bottom.count')}Ø{model.pop('bottom.diameter_mm')}+2Ø10"
        for _ in range(25):
            row = model | {"id": f"E{len(rows) if draw.random() < 0.97 else 0}"}
            for key in row.keys() & {
                "section.width_mm",
                "section.height_mm",
                "section.cover_mm",
                "bottom.anchorage_mm",
            }:
                row[key] += (1 if "cover" in key else 50) * random.Random(f"{key}{len(rows)}").randrange(3)
            row |= {key: draw.choice(FURTHER[key]) for key in FURTHER if key in row and draw.random() < 0.3}
            row |= {draw.choice(sorted(row)): draw.choice(SLIPS)} if draw.random() < 0.25 else {}
            rows.append(row)
    return [*rows, {"id": "*", "steel.surface": "ribbed", "group": "Rest"}] if seed % 3 == 0 else rows


def saved(rows, path):
    keys = sorted({key for row in rows for key in row})
    lines = [keys, *([row.get(key, "") for key in keys] for row in rows)]
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(lines)
    else:
        book = openpyxl.Workbook()
        for line in lines:
            book.active.append(line)
        book.save(path)
    return path


@pytest.mark.parametrize("seed", range(12))
def test_columns_and_rows_agree(tmp_path, registry, monkeypatch, seed):
    table = open_table(saved(varied_rows(seed), tmp_path / ("t.xlsx" if seed % 4 == 3 else "t.csv")), registry)
    assert not table.faults
    (chunk,) = table.chunks(1000)
    alone = dict(enumerate(read_chunk(chunk, registry)))
    read_alone, real = [], ChunkReader.row
    monkeypatch.setattr(ChunkReader, "row", lambda *line: read_alone.append(line) or real(*line))
    elements, sound, refused, _ = read_columns(chunk, registry)
    assert len(read_alone) < len(alone)
    assert refused
    for number, row in refused.items():
        assert row[:5] == alone.pop(number)[:5]
    assert sound.tolist() == list(alone)
    together = zip(elements.elements(), elements.structures(), elements.fields["place"].tolist(), strict=True)
    assert list(together) == [(row.element, row.structure, row.place) for row in alone.values()]


def test_a_rule_runs_once_for_rows_that_agree_in_what_it_looks_at(tmp_path):
    seen = []

    def shallow_beams_are_wide(values, _):
        seen.append(values["cover_mm"])
        if values["cover_mm"] == 31 and "bottom.anchorage_mm" in values and values["width_mm"] < 305:
            yield "width_mm", "too narrow", "Measure it again"

    declared = [InputRule(shallow_beams_are_wide)]
    registry = load_registry([SimpleNamespace(rebarlife_quantities=hookimpl(lambda: declared))])
    beam = {key: value for key, value in next(STOCK(1)).items() if key != "bottom.anchorage_mm"}
    rows = [
        beam
        | {"id": f"E{n}", "section.cover_mm": 30 + n % 2, "section.width_mm": 310 - n // 30}
        | ({"bottom.anchorage_mm": 400 + n} if n % 3 else {})
        for n in range(300)
    ]
    (chunk,) = open_table(saved(rows, tmp_path / "t.csv"), registry).chunks(1000)
    refused = read_columns(chunk, registry).refused
    assert list(refused) == [n for n in range(180, 300) if n % 2 and n % 3]
    assert len(seen) - len(refused) < 60


def test_each_row_gets_its_own_readings_from_a_file_that_all_name(tmp_path, registry):
    (tmp_path / "cover.csv").write_text("element,cover_mm\n" + "".join(f"E{n // 3},{30 + n}\n" for n in range(9)))
    model = {key: value for key, value in next(STOCK(1)).items() if key.count(".") == 0 or "structure" in key}
    rows = [model | {"id": f"E{n}", "survey.damage": "low", "cover.file": "cover.csv"} for n in range(3)]
    (chunk,) = open_table(saved(rows, tmp_path / "t.csv"), registry).chunks(10)
    readings = read_columns(chunk, registry).elements.values["cover_readings_mm"]
    assert [own[0] for own in readings.tolist()] == [30, 33, 36]
