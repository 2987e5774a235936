import json
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.management import call_command

from tests.assessments.documents.tables.old_sheet import CLEAN_TABLE, old_sheet
from tests.odhweb.reading.workbooks import xlsx
from tests.real.site import case_path

HALL = str(case_path("d0-assembly-hall"))


def refusal(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        call_command("calculate", *map(str, arguments))
    out, err = capsys.readouterr()
    assert (stop.value.code, out) == (2, "")
    return err


def test_it_needs_no_site_and_leaves_nothing_behind(tmp_path):
    manage = Path(__file__).parents[3] / "manage.py"
    command = [sys.executable, manage, "calculate", HALL, "--json", "--components", CLEAN_TABLE]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    mode = json.loads(done.stdout)["modes"][0]
    assert mode["with_ventilation"]["phi_all_working"] == pytest.approx(6.37e-9, rel=2e-3)
    assert list(tmp_path.iterdir()) == []


def test_the_text_has_class_events_and_findings(capsys):
    call_command("calculate", HALL)
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["ODH", "class", "class", "0", "class", "2"] in lines
    assert ["Wet/dry", "engine", "2.20e-04", "729", "16.82"] in [line[:5] for line in lines]
    assert ["warning:", "class-0-low-oxygen"] in [line[:2] for line in lines]


def test_what_a_table_assumed_goes_to_standard_error(capsys, tmp_path):
    (tmp_path / "old.tsv").write_text(old_sheet())
    call_command("calculate", HALL, "--json", "--components", str(tmp_path / "old.tsv"))
    out, err = capsys.readouterr()
    assert json.loads(out)["modes"][0]["with_ventilation"]["phi"] == pytest.approx(1.30e-5, rel=2e-3)
    assert "assumed in scfm" in err
    assert "Row 40, “LHe dewar, dewar”: oxygen 18.00 % in the sheet, 0.00 % calculated" in err


def test_each_error_names_its_file_and_place(capsys, tmp_path):
    bad, table = tmp_path / "bad.yaml", tmp_path / "rows.csv"
    bad.write_text(Path(HALL).read_text().replace("560000 ft^3", "560000"))
    table.write_text("Name,Failure rate,Leak\nHose,often,5")
    assert refusal(capsys, bad).startswith(f"{bad}: line 9, area.volume: “560000” has no unit")
    err = refusal(capsys, bad, "--components", table)
    assert f"{bad}: area.volume" in err
    assert f"{table}: line 2, “Failure rate”: “often”" in err
    assert "No such file" in refusal(capsys, tmp_path / "none.yaml")


def test_between_two_sheets_it_asks(capsys, tmp_path):
    headings = ["Name", "Failure rate", "Leak"]
    (book := tmp_path / "two.xlsx").write_bytes(
        xlsx(A=[headings, ["a", 1e-6, 5]], B=[headings, ["b", 1e-6, 5]])
    )
    assert "--sheet" in refusal(capsys, HALL, "--components", book)
    call_command("calculate", HALL, "--json", "--components", str(book), "--sheet", "B")
    assert [event["name"] for event in json.loads(capsys.readouterr().out)["modes"][0]["events"]] == ["b"]
