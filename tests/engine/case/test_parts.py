"""A CSV file that is parsed in parts, in any order, gives the rows or the error that it gives whole."""

import csv
import random

import pytest

from rebarlife import CaseError, load_registry
from rebarlife.case.load import open_table
from rebarlife.case.sheets import csv_rows
from rebarlife.case.sheets.sheet import open_sheets

CELLS = ["", "", "low", "7", "Č", '"a, b"', '"two\nlines"', '"say ""6\r\n"""', '6" bar', " "]


def dirty_text(seed):
    draw, lines = random.Random(seed), ["id,type,name,notes,group\n"]
    for number in range(120):
        cells = [f"E{draw.randrange(400)}", *draw.choices(CELLS, k=draw.choice([4, 4, 4, 1, 6]))]
        cells += ['"unclosed'] if seed % 4 == 3 and number in (50, 90) else []
        cells += [f'"{"x" * csv.field_size_limit()}x"'] if seed == 6 and number == 70 else []
        lines.append(draw.choice([",".join(cells)] * 8 + ["", lines[0].strip()]) + draw.choice(["\n", "\r\n", "\r"]))
    return "".join(lines)


def backwards(tasks):
    return (task() for task in reversed(list(tasks)))


def outcome(read):
    try:
        return list(read())
    except CaseError as error:
        return error.faults


@pytest.mark.parametrize("seed", range(12))
def test_parts_give_what_the_whole_gives(tmp_path, monkeypatch, seed):
    (path := tmp_path / "t.csv").write_text(dirty_text(seed), encoding="utf-8", newline="")
    monkeypatch.setattr(csv_rows, "_LETTERS_A_PART", 1 + 9 * seed)
    (sheet,), registry = open_sheets(path, []), load_registry()
    header = ["id", "type", "name", "notes", "group"]
    whole = outcome(lambda: (line for line in sheet.lines() if line[1] != header))
    chunks = outcome(lambda: (line for chunk in open_table(path, registry, backwards).chunks(7) for line in chunk.rows))
    assert chunks == whole
    assert len(list(sheet.parts())) > 5
