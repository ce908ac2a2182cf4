"""What goes in: folders, bad rows and files, and duplicates."""

import shutil
from pathlib import Path

import pytest

import rebarlife
from cases import ROOT, beam, case, seen
from rebarlife.case.sheets import csv_rows
from rebarlife.portfolio.intake import reading

EXAMPLES = ROOT / "examples"
HEADER = "structure.id,structure.built,structure.inspected,id,type,exposure,consequence,redundant,survey.damage\n"


def table(path, *rows):
    path.write_text(
        HEADER + "".join(f"{s},1980,2026-03-01,{id},beam,XC3,minor,yes,{damage}\n" for s, id, damage in rows)
    )
    return path


def test_bad_rows_and_files_are_listed_and_the_rest_ranked(tmp_path, saved, run, rows_of):
    saved("in/deep/good.json", beam())
    table(tmp_path / "in/t.csv", ("A", "1", "low"), ("A", "2", "lowish"), ("B", "1", "awful"))
    (tmp_path / "in/broken.toml").write_text("format = = 1")
    done = run("in", "absent.toml", "-o", "out")
    assert done.returncode == 1
    assert "Traceback" not in done.stderr
    assert "Assessing: 2 of 2" in done.stderr
    refused = rows_of(tmp_path / "out/refused.csv")
    assert [Path(row["file"]).name for row in refused] == ["broken.toml", "t.csv", "t.csv", "absent.toml"]
    assert (refused[1]["structure.id"], refused[1]["id"], refused[1]["key"]) == ("A", "2", "survey.damage")
    assert "row 3" in refused[1]["place"]
    structures = [
        (row["structure.id"], row["elements"], row["refused"]) for row in rows_of(tmp_path / "out/structures.csv")
    ]
    assert structures == [("A", "1", "1"), ("B", "0", "1"), ("good", "1", "0")]


def test_with_nothing_to_assess_it_exits_2_and_writes_nothing(tmp_path, run):
    table(tmp_path / "t.csv", ("A", "1", "awful"))
    done = run("t.csv", "-o", "out")
    assert (done.returncode, "awful" in done.stderr, (tmp_path / "out").exists()) == (2, True, False)
    (tmp_path / "empty").mkdir()
    with pytest.raises(rebarlife.CaseError, match="holds no case or table"):
        rebarlife.review(tmp_path / "empty")


def test_a_folder_may_hold_readings_pictures_and_the_output_itself(tmp_path):
    folder = shutil.copytree(EXAMPLES / "site-readings", tmp_path / "site")
    for name in ("photo.jpg", "notes.txt", "~$open.xlsx", ".hidden.toml"):
        (folder / name).write_text("Some words.\n")
    (folder / "result.json").write_text(rebarlife.assess(case(seen())).to_json(), encoding="utf-8")
    first = rebarlife.review([folder, folder / "case.toml"])
    assert not first.refused
    first.write(folder)
    second = rebarlife.review(folder)
    assert (second.elements, len(second.refused)) == (first.elements, 0)
    shutil.copy(folder / "chlorides.csv", folder / "forgotten.csv")
    assert [Path(file).name for file in rebarlife.review(folder).refused.column("file")] == ["forgotten.csv"]


def test_of_duplicates_the_latest_inspection_is_ranked_and_then_the_worst(tmp_path, saved):
    saved("a.json", seen(survey={"damage": "high"}), id="S", inspected="2020-01-01")
    saved("b.json", seen(), seen(id="only here"), id="S")
    saved("c.json", seen(survey={"damage": "low"}), id="S")
    review = rebarlife.review(tmp_path / "*.json")
    assert [(row["id"], Path(row["file"]).name) for row in review.elements] == [
        ("E1", "c.json"),
        ("only here", "b.json"),
    ]
    assert [Path(file).name for file in review.refused.column("file")] == ["a.json", "b.json"]
    assert all("c.json" in cause for cause in review.refused.column("cause"))
    assert len(review.structures) == 1


def test_a_structure_with_a_refused_row_does_not_pass(saved):
    sound = beam(bars=[bars | {"anchorage_mm": 2500} for bars in beam()["bars"]])
    files = [saved("a.json", sound, id="S"), saved("b.json", sound, id="S"), saved("c.json", sound)]
    found = [(row["structure.id"], row["priority"], row["verdict"]) for row in rebarlife.review(files).structures]
    assert found == [("S", "unchecked", "partial"), ("c", "routine", "pass")]


def test_a_large_table_is_read_in_chunks_with_the_same_result(tmp_path, monkeypatch):
    path = table(tmp_path / "t.csv", *((f"S{n % 3}", n % 10, "bad" if n == 7 else "low") for n in range(31)))
    whole = rebarlife.review(path)
    monkeypatch.setattr(reading, "BYTES_A_TASK", 1)
    monkeypatch.setattr(reading, "ROWS_A_TASK", 4)
    monkeypatch.setattr(csv_rows, "_LETTERS_A_PART", 300)
    in_chunks = rebarlife.review(path, workers=2)
    assert (in_chunks.elements, in_chunks.refused) == (whole.elements, whole.refused)
    assert {"row 9", "row 32"} <= {place.split(",")[0] for place in whole.refused.column("place")}


def test_no_output_overwrites_an_input(tmp_path, run):
    before = table(tmp_path / "elements.csv", ("A", "1", "low")).read_bytes()
    done = run(".", "-o", ".")
    assert (done.returncode, "overwrite" in done.stderr) == (2, True)
    review = rebarlife.review(tmp_path / "elements.csv")
    for folder, cause in ((tmp_path, "overwrite"), (tmp_path / "elements.csv" / "out", "needs a folder")):
        with pytest.raises(rebarlife.CaseError, match=cause):
            review.write(folder)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]
