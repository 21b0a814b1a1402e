"""Each export, read back by a program that did not write it."""

import codecs
import csv
from dataclasses import replace

import meshio
import numpy as np
import openpyxl
import pytest
import pyvista
from click.testing import CliRunner

from pierfe.api.saving import save_run
from pierfe.cli.main import main
from pierfe.export import workbook
from pierfe.export.folder import export_run
from pierfe.export.meshes import KINDS
from pierfe.export.names import file_names, sheet_names


def test_csv_has_the_files_units_and_no_formula(run, tmp_path):
    (path,) = export_run(run, tmp_path, ["csv"])
    assert path.read_bytes().startswith(codecs.BOM_UTF8)
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["pile"] for row in rows] == ["桟橋/杭1", "'=SUM(A1:A2)", 'a,"b"\nc', "#N/A"]
    assert [row["head_displacement_y [cm]"] for row in rows] == ["1", "4", "7", "10"]
    assert [row["max_moment [tf·m]"] for row in rows] == ["1", "-2", "", "0"]
    assert [row["remark"] for row in rows] == ["'@x", "", "'-", "'+1"]


def test_workbook_keeps_text_as_text_and_tells_of_failure(run, tmp_path):
    (path,) = export_run(run, tmp_path, ["xlsx"])
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Summary", "Contents", "南_接岸 piles"]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= {"s", "n", "b"}
    columns = {name: values for name, *values in zip(*book.worksheets[2].values, strict=True)}
    assert columns["pile"] == run.results["南/接岸"].tables["piles"]["pile"].tolist()
    assert columns["max_moment [tf·m]"] == pytest.approx([1, -2, None, 0])
    summary = {row[1]: row[2:4] for row in book["Summary"].values}
    assert summary["Largest moment"] == (pytest.approx(2), "tf·m")
    assert summary["Applied force, y"] == (pytest.approx(1), "tf")
    assert summary["Period, 2"] == (0.5, "s")
    assert summary["Status"][0] == "FAILED. It fell."


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(run, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 3)
    (path,) = export_run(run, tmp_path, ["xlsx"])
    _, contents, *sheets = openpyxl.load_workbook(path)
    assert [[row[5] for row in sheet.values] for sheet in sheets] == [["count", 1, 2, 3], ["count", 4]]
    assert [row[3:] for row in contents.values][1:] == [(1, 3), (4, 4)]


def test_vtu_holds_the_main_frame(run, tmp_path):
    mesh = meshio.read(export_run(run, tmp_path, ["vtu"])[0])
    data = mesh.point_data
    assert mesh.points[:3, 2].tolist() == [3, -2, -9]
    assert data["displacement"][0] == pytest.approx([0, 0.1, 0])
    assert data["moment"][:3].tolist() == [300, 100, 0]
    assert np.isnan(data["moment"][3:]).all()
    assert data["deck_moment"][3:7].tolist() == [1, 2, 3, 4]
    assert [KINDS[n] for n in np.concatenate(mesh.cell_data["kind"])] == ["pile", "pile", "deck", "water"]
    assert mesh.cells_dict["quad"].tolist() == [[3, 4, 5, 6], [7, 8, 9, 10]]


def test_the_series_plays_in_vtk(run, tmp_path):
    reader = pyvista.get_reader(export_run(run, tmp_path, ["vtu"])[-1])
    assert reader.time_values == [0, 0.25, 1]
    reader.set_active_time_value(0.25)
    assert reader.read()[0]["moment"][0] == 150


def test_a_failed_export_leaves_the_old_file(run, tmp_path):
    (path,) = export_run(run, tmp_path, ["csv"])
    before = path.read_bytes()
    columns = run.results["南/接岸"].tables["piles"].columns
    columns["count"] = replace(columns["count"], values=[1, 2])
    with pytest.raises(ValueError, match="shorter"):
        export_run(run, tmp_path, ["csv"])
    assert list(path.parent.iterdir()) == [path]
    assert path.read_bytes() == before


def test_file_names_are_safe_and_distinct():
    names = ["a/b", "a_b", "A_B", "..", "", "../../x", "CON", "nul.txt", "summary.json", "南", "長" * 300, "長" * 301]
    stems = file_names(names)
    assert len({stem.casefold() for stem in stems.values()}) == len(names)
    assert (stems["a_b"], stems["南"], stems["CON"], stems["../../x"]) == ("a_b", "南", "CON_", "x")
    assert all(0 < len(stem.encode()) < 255 and not set(stem) & set("./\\:") for stem in stems.values())


def test_sheet_names_keep_to_excels_rules():
    long = "a combination with a very long name {} and more after it pile_forces"
    names = sheet_names(["History", "a[1]:*?/\\", "'x'", long.format(1), long.format(2), "𠮷" * 20])
    assert len({name.casefold() for name in names} - {"history"}) == 6
    assert all(len(name.encode("utf-16-le")) <= 62 and not set(name) & set("[]:*?/\\'") for name in names)
    assert names[3].endswith("pile_forces")


def test_the_command_exports_saved_results(run, tmp_path):
    save_run(run, None, tmp_path / "results.pierfe")
    assert CliRunner().invoke(main, ["export", str(tmp_path), "--to", "XLSX"]).exit_code == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["results.pierfe", "results.xlsx"]
    refused = CliRunner().invoke(main, ["export", "pier.toml"])
    assert refused.exit_code == 2
    assert "pierfe run" in refused.output
