"""The content of report.html, and its parts."""

import html
import math
import re
import warnings
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest

import pierfe
from pierfe.description.keys import inputs
from pierfe.dimensions import Dimension as D
from pierfe.report.drawings import drawings
from pierfe.report.findings import findings
from pierfe.report.grids import grids
from pierfe.report.inputs import topics
from pierfe.report.model3d import model_data
from pierfe.report.page import description_page, report_page
from pierfe.results import Axis, Chart, Check, Column, Field, Figure, Result, Run, Scene, Series, Shape, Table
from pierfe.view.plots import chart_figure, chart_images

SVG = "{http://www.w3.org/2000/svg}"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.words = [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.words.append(data)


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def test_names_stay_text_and_nothing_is_fetched(awkward_run, awkward):
    folder = awkward_run[1]
    page = Page((folder / "report.html").read_text("utf-8"))
    names = [tag for tag, _ in page.tags]
    assert awkward.title in page.words
    assert names.count("script") == 2
    assert not {"u", "q"} & set(names)
    assert not [key for _, attributes in page.tags for key in attributes if key.startswith("on")]
    targets = {attributes.get("id") for _, attributes in page.tags}
    for address in (value for _, each in page.tags for key, value in each.items() if key in ("src", "href")):
        assert address.startswith("data:") or address[1:] in targets or (folder / unquote(address)).is_file()


def test_the_page_opens_with_the_findings_and_ends_with_the_record(awkward_run, awkward):
    text = html.unescape((awkward_run[1] / "report.html").read_text("utf-8"))
    headings = re.findall(r'<h2 id="([a-z]+)', text)
    assert list(dict.fromkeys(headings)) == [
        "findings",
        "drawings",
        "view",
        "inputs",
        "analysis",
        "crosscheck",
        "record",
    ]
    first = text[text.index('id="findings"') : text.index('id="drawings"')]
    assert "1 of the 3 analyses failed" in first
    assert "crushed: The structure buckles" in first
    assert "not checked" in first
    assert awkward.origin.hash in text
    assert "could not be" not in text[text.index('id="record"') :]


def moved(name, kind, sway, **more):
    return Result(name, kind, figures={"largest.sway": Figure("Sway", sway, D.DISPLACEMENT, "P1")}, **more)


def test_the_findings_take_the_worst_of_what_converged_and_no_pushover():
    results = [
        moved("small", "static", 0.01),
        moved("large", "ground_motion", 0.02),
        moved("broken", "static", 5.0, reason="It fell.", checks={"energy": Check(0.5, 0.01)}),
        moved("pushed", "pushover", 1.0),
    ]
    found = findings(Run("", "kN-m", {each.name: each for each in results}), None)
    assert [(card.value, card.lines) for card in found.cards] == [("20 mm", ["P1", "analysis: large"])]
    assert (found.style, found.failures) == ("bad", ["broken: It fell."])
    assert [cell.text for cell in found.grids[0].rows[0]] == ["Energy", "broken", "50%", "1%", "FAILED"]


def test_a_ratio_over_one_is_never_shown_as_good():
    result = Result("a", "static", figures={"largest.check_ratio": Figure("Ratio", 1.002, D.NUMBER, "P1, stress")})
    found = findings(Run("", "kN-m", {"a": result}), None)
    assert (found.style, found.cards[0].style, found.cards[0].value) == ("bad", "bad", "1.002")


def test_bearing_with_no_load_is_not_shown_as_a_pass():
    checks = Table("Checks", {"pile": Column(["P1"]), "bearing": Column([1e-9], D.NUMBER)}, True)
    grid = findings(Run("", "kN-m", {"a": Result("a", "static", tables={"pile_checks": checks})}), None).grids[0]
    assert grid.rows[0][-1].text == "no load presses the piles"


def test_a_berthing_past_its_limits_is_never_shown_as_good():
    result = Result("a", "berthing", figures={"limits.use": Figure("Use", 1.02, D.NUMBER, headline=False)})
    assert findings(Run("", "kN-m", {"a": result}), None).style == "bad"


def test_a_few_analyses_with_many_figures_stand_side_by_side():
    def result(name, size):
        figures = {f"f{n}": Figure(f"Force {n}", size * n, D.FORCE) for n in range(12)}
        return Result(name, "berthing", figures=figures | {"why": Figure("Limit", "the force on fender F")})

    grid = findings(Run("", "kN-m", {"a": result("a", 1.0), "b": result("b", 2.0)}), None).grids[-1]
    assert [cell.text for cell in grid.rows[-1]] == ["Force 11", "kN", "11", "22"]
    assert grid.remarks[0] == "a. Limit: the force on fender F."


def test_each_part_of_a_wide_table_says_where_its_rows_are():
    columns = {"pile": Column(["P1", "P1"]), "elevation": Column([1.0, -2.0], D.LENGTH)}
    columns |= {f"compression{n}": Column([1.0, 2.0], D.FORCE) for n in range(20)}
    parts = grids(Table("Forces", columns), "kN-m")
    assert len(parts) > 1
    assert all([head for head, _ in part.heads[:2]] == ["Pile", "Elevation"] for part in parts)


def test_results_without_their_description_still_make_a_page():
    page, missing = report_page(Run("T", "kip-ft", {"a": moved("a", "static", 0.0254)}), None, {})
    assert "1 in" in page
    assert len(missing) == 1


def test_every_key_is_among_the_inputs_and_defaults_are_marked(awkward):
    values = [value for topic in topics(awkward) for entry in topic.entries for value in entry.values]
    shown = {(value.key, value.text.replace("\xa0", " "), value.default) for value in values}
    assert {("water_density", "1.03 t/m³", True), ("force", "[10; 120; 0] tf", False), ("rake", "12°", False)} <= shown
    keys = {value.key.split(".")[-1] for value in values}
    wanted = (item for item in inputs(awkward) if item.value is not None and len(item.key) > 1)
    assert {item.key[-1] for item in wanted if isinstance(item.key[-1], str)} - keys <= {"name", "section", "bottom"}


def test_a_record_is_listed_by_its_file():
    shaken = pierfe.load(Path(__file__).parents[2] / "models/earthquake.toml")
    shown = [value.text for topic in topics(shaken) for entry in topic.entries for value in entry.values]
    assert "synthetic_record.txt (601 samples in gal over 12 s)" in shown


def test_alike_fenders_give_only_what_differs():
    berth = pierfe.load(Path(__file__).parents[2] / "models/maizuru_berth.toml")
    first, *_, last = next(topic for topic in topics(berth) if topic.title == "Fenders").entries
    assert "stiffness" in [value.key for value in first.values]
    assert [value.key for value in last.values] == ["block", "at", "otherwise as"]
    assert last.values[-1].text == first.label


def test_an_energy_that_is_only_rounding_is_printed_as_zero():
    figures = {key: Figure(key, size, D.ENERGY, headline=False) for key, size in (("ship", 400.0), ("piles", 1.7e-5))}
    page, _ = report_page(Run("", "kN-m", {"a": Result("a", "berthing", figures=figures)}), None, {})
    assert "400 kN·m" in page
    assert "e−05" not in page


def test_the_drawings_are_dimensioned_and_to_scale(awkward):
    plan, section, *others = drawings(awkward)
    assert [each.name for each in others] == ["section_along", "section_b"]
    assert {"2.5", "4.5", "海1", "<u>wing, turned 25°"} <= set(texts(plan.svg))
    assert {"water +1.00", "tip −30.00", "deck axis +3.00", "2. 砂層, N = 12", "12"} <= set(texts(section.svg))
    circles = ElementTree.fromstring(plan.svg).iter(f"{SVG}circle")
    (x1, y1, radius), (x2, _, _), _, _, (_, y5, _), *_ = ([float(c.get(k)) for k in ("cx", "cy", "r")] for c in circles)
    assert (y1 - y5) / (x2 - x1) == pytest.approx(4.5 / 5.0, rel=0.01)
    assert 2 * radius / (x2 - x1) == pytest.approx(0.8 / 5.0, rel=0.03)


def test_drawings_follow_the_files_units(cantilever):
    text = cantilever.read_text().replace("diameter = 0.6, wall = 0.012", 'diameter = "24 in", wall = "0.5 in"')
    pier = pierfe.loads(f'units = "kip-ft"\n{text}')
    assert {"fixed point −7.00", "tip −12.00", "pipe: pipe 24 × 0.5 in"} <= set(texts(drawings(pier)[1].svg))
    assert "Lengths and elevations in ft" in description_page(pier)


def test_a_long_table_is_cut_to_its_extremes():
    force = np.sin(np.arange(1000.0))
    force[[417, 623]] = 9.80665 * 7, -9.80665 * 3
    columns = {
        "pile": Column([f"P{n}" for n in range(1000)]),
        "force": Column(force, D.FORCE),
        "shear": Column(force * 1e-9, D.FORCE),
        "ratio": Column(np.full(1000, np.nan), D.NUMBER),
    }
    (grid,) = grids(Table("Piles", columns, keyed=True), "tf-m", "a/piles.csv", checks=True)
    assert [[cell.text for cell in row] for row in grid.rows] == [["P417", "7.000"], ["P623", "−3.000"]]
    assert grid.heads == [("Pile", ""), ("Force", "tf")]
    assert grid.remarks[1:] == ["Zero throughout: shear.", "Not checked: ratio."]


def test_a_cut_column_of_minima_keeps_its_least():
    columns = {"pile": Column([f"P{n}" for n in range(50)]), "compression_min": Column(60.0 - np.arange(50), D.FORCE)}
    (grid,) = grids(Table("Piles", columns, keyed=True), "kN-m")
    assert [[cell.text for cell in row] for row in grid.rows] == [["P49", "11.00"]]


def test_an_envelope_marks_each_value_with_its_cause_and_a_wide_table_is_split():
    columns = {"pile": Column(["P1", "P2"])}
    for name in ("displacement_max", "displacement_min"):
        columns[name] = Column(np.full((2, 6), 0.25), D.DISPLACEMENT)
        columns[f"{name}_by"] = Column([["wind"] * 6, ["quake"] * 6])
    first, second = grids(Table("Piles", columns, keyed=True), "kN-m")
    assert [(row[1].text, row[1].mark) for row in first.rows] == [("250.0", "a"), ("250.0", "b")]
    assert second.remarks == ["Under: (a) wind; (b) quake."]
    assert (len(first.heads), len(second.heads), second.rows[1][0].text) == (7, 7, "P2")


def test_a_thousand_piles_in_twenty_cases_stay_small_and_keep_their_peak():
    import base64

    piles, along = 1000, 40
    points = np.array([(6.0 * (n // 5), 5.0 * (n % 5), -z) for n in range(piles) for z in range(along)])
    starts = np.flatnonzero(np.arange(len(points)) % along != along - 1)
    random, scenes = np.random.default_rng(1), {}
    for case in range(20):
        moment = random.uniform(0, 100, (1, len(points)))
        moment[0, 17] = 1000.0
        motion, cells = random.normal(0, 0.01, (1, len(points), 3)), np.column_stack([starts, starts + 1])
        shape = Shape("pile", points, cells, None, motion, {"moment": Field(moment, D.MOMENT)})
        scenes[f"c{case}"] = Scene((shape,), ("case",))
    data = model_data(scenes, "kN-m", "c0")
    assert len(data["scenes"]) == 20
    assert sum(map(len, data["arrays"])) < 4e6
    (shape,) = data["scenes"][7]["shapes"]
    assert data["scenes"][7]["legends"]["moment"]["ticks"][-1] == "1,000"
    assert max(base64.b64decode(data["arrays"][shape["fields"]["moment"]])) == 255
    kept = np.frombuffer(base64.b64decode(data["arrays"][shape["points"]]), "<f4").reshape(-1, 3)
    ends = kept[np.frombuffer(base64.b64decode(data["arrays"][shape["cells"]]), "<u4").reshape(-1, 2)]
    assert np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).sum() == pytest.approx(piles * (along - 1))


def test_a_chart_is_drawn_in_the_files_units_with_any_names_and_no_side_effects(caplog):
    x = np.array([0.0, 0.01, 0.02])
    series = [Series(f"_{style} 杭 $a^$ \U0001f6a2", x, 980.665 * x, style) for style in ("line", "dashed", "faint")]
    series += [Series("points", x, x * math.nan, "points", ("a", "b", "c")), Series("stack", x, x, "stacked")]
    chart = Chart("防舷材", Axis("Sway", D.DISPLACEMENT), Axis("Force", D.FORCE), tuple(series), (("rated", 29.42),))
    before = dict(matplotlib.rcParams)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        images = chart_images(chart, "tf-m")
    (axes,) = chart_figure(chart, "tf-m").axes
    assert np.allclose(axes.lines[0].get_xydata(), [[0, 0], [1, 1], [2, 2]])
    assert axes.get_ylim()[1] > 3
    assert {"防舷材", "Sway (cm)", "Force (tf)", series[0].label} <= set(texts(images["svg"]))
    assert images["png"].startswith(b"\x89PNG")
    assert dict(matplotlib.rcParams) == before
    assert not [record for record in caplog.records if record.levelname == "WARNING"]
