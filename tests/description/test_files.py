import math
import pickle

import pytest

from pierfe.description.base import Column
from pierfe.description.csv_tables import read_csv
from pierfe.description.keys import vary
from pierfe.description.loading import load, loads
from pierfe.description.text_files import decode
from pierfe.dimensions import Dimension as D
from pierfe.errors import InputError

COLUMNS = [Column("load", D.FORCE, ("荷重",)), Column("deflection", D.LENGTH, ("変位",))]
LAYERS = """layers = [
  { bottom = -15.0, lateral = { model = "chang", k = 5000 } },
  { bottom = -40.0, lateral = { model = "chang", k = 20000 } },
]"""
SURVEY = "[[loads]]", '[blocks.survey]\npiles = "driven.csv"\nsection = "pipe"\ntip = -28\n\n[[loads]]'


@pytest.fixture
def table(tmp_path):
    def read(text, encoding="utf-8", columns=COLUMNS, system="kN-m"):
        (tmp_path / "test.csv").write_bytes(text.encode(encoding))
        return read_csv(tmp_path / "test.csv", columns, system)

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_a_description_reads_alike_however_it_is_saved(edited, tmp_path, encoding, ending):
    text = edited(("Two rows", "岩国港の桟橋"), ('name = "P"', 'name = "杭"'))
    (tmp_path / "pier.toml").write_bytes(text.replace("\n", ending).encode(encoding))
    pier = load(tmp_path / "pier.toml")
    assert pier == loads(text)
    assert pier.origin.hash == loads(text).origin.hash
    assert pier.piles[0].name == "B/杭1"


@pytest.mark.parametrize(
    "text",
    [
        "杭",
        "桟橋",
        "岩国",
        "砂",
        "粘土",
        "ﾄﾞﾙﾌｨﾝ",
        "２２ｍｍ",
        "表示",
        "N値",
        "海側A",
        "鋼管杭φ800",
        "15°",
        "護岸",
        "南",
        "埠頭",
        "浚渫",
    ],
)
def test_shift_jis_is_not_taken_for_western_text(text):
    assert decode(f'name = "{text}"\n'.encode("cp932")) == f'name = "{text}"\n'


@pytest.mark.parametrize(
    "text",
    [
        "kN/m²",
        "15°",
        "Jetée",
        "Brücke Süd",
        "Ø800",
        "Größe",
        "Ström’s",
        "it’s",
        "a – b",
        "µm",
        "Quai d’été",
        "São",
        "kN·m²",
        "Æblø",
        "élan",
    ],
)
def test_western_text_is_not_taken_for_shift_jis(text):
    assert decode(f'name = "{text}"\n'.encode("cp1252")) == f'name = "{text}"\n'


@pytest.mark.parametrize(
    "text",
    [
        "load,deflection\n50,0.0025\n1250,0.071\n",
        "DEFLECTION [mm];Load (KN)\r\n2,5;50\r\n;\r\n\r\n71;1.250\r\n",
        "Load test: load and deflection, pile 3\nTested in May,,\n\nload,deflection,\nkN,mm,\n50,2.5,\n1250,71,\n",
        'sep=,\n"load","deflection"\n"50 kN","2,5 mm"\n"1.25 MN","71mm"\n',
        'load_kN,deflection_cm,time,remarks\n50,0.25,10:30,"calm, dry"\n"1,250",7.1,11:00,\n',
        "# gauge 2\nload/kN\tdeflection in mm\n50\t2,5\n1 250\t71\n",
        "荷重（ｋＮ）,変位（ｍｍ）\n５０,２．５\n1250,71\n",
        "  load  deflection\n    50   0.0025\n  1250   0.071\n",
        "50,0.0025\n1250,0.071",
        "# load,deflection\n50,0.0025\n# 600,0.03\n1250,0.071",
        "#load,load,deflection\n1,50,0.0025\n2,1250,0.071",
        "load (kN),deflection (mm)\n(kN),(mm)\n50,2.5\n1250,71",
    ],
)
def test_a_table_reads_alike_however_it_is_typed(table, text):
    assert table(text) == {"load": [50, 1250], "deflection": pytest.approx([0.0025, 0.071])}


def test_bare_cells_are_in_the_system_and_a_stated_unit_overrules_it(table):
    found = table("load,deflection (cm)\n10,2\n", "utf-16", system="tf-m")
    assert found == {"load": [pytest.approx(98.0665)], "deflection": [0.02]}


def test_a_unit_is_not_taken_for_the_one_that_it_starts_like(table):
    with pytest.raises(InputError, match="gal"):
        table("Sa (gal)\n350\n", columns=[Column("Sa", unit="g")])


@pytest.mark.parametrize("data", ["Причал".encode("cp1251"), "Jetée côté marée".encode() + b"\n\xe9t"])
def test_another_code_page_or_a_mixture_is_refused(data):
    with pytest.raises(ValueError, match="UTF-8"):
        decode(data)


def test_percent_columns_stay_in_percent(table):
    assert table("strain (%)\n35\n40 %\n", columns=[Column("strain", unit="%")]) == {"strain": [35, 40]}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('load,deflection\n"1,250",3\n', "line 2, load: .*decimals or thousands"),
        ("load;deflection\n1.250;3\n", "line 2, load: .*decimals or thousands"),
        ("load,deflection\n50,2,5\n", "line 2: The row has 3 cells"),
        ("load,deflection,,\n50,2,5\n", "line 2: The row has 3 cells"),
        ("load,deflection\n50,\n", "line 2, deflection: The cell is empty"),
        ("load,deflection\n50,#DIV/0!\n", "not a number"),
        ("load (ton),deflection\n50,1\n", "line 1, load: .*ambiguous"),
        ("load (mm),deflection\n50,1\n", "not a unit of force"),
        ("load,deflexion\n50,1\n", 'missing. Is it "deflexion"'),
        ("load,deflection,Load\n50,1,2\n", "Two columns"),
        ("load,deflection\n", "no rows"),
        ("P,y\n50,1\n", "load and deflection"),
        ("load (tf),sway (mm)\n50,1\n", "deflection: This column is missing"),
        ("5O,1\n60,2\n70,3\n", "header"),
        ("", "empty"),
        ("step,load,deflection\n1,50,2\n#2,60,3\n", "may be a comment"),
        ("load,deflection\n50,2.5-\n", "minus sign first"),
        ("load,deflection\n50,2.5 mm-\n", "not a unit"),
        ("load (kN) deflection (mm) time\n50 2.5 10\n", "has 3 cells"),
        ("step,load,deflection\n1,50,2\nTotal,50,2\n", "sums up"),
    ],
)
def test_a_doubtful_table_is_refused_with_line_and_cause(table, text, words):
    with pytest.raises(InputError, match=words):
        table(text)


def test_piles_from_a_survey(edited, tmp_path):
    (tmp_path / "driven.csv").write_text(
        "Pile No.;X (mm);Y (mm);Tip;Rake;Toward;Remarks\nS1;4050;3980;-29,5;;;refusal\nS2;8000;4010;;12,5;-X;\n"
        "S3;10000;4000;;10;22,5\n"
    )
    first, second, third = loads(edited(SURVEY), tmp_path).piles[6:]
    assert (first.name, first.head, first.spec.tip) == ("B/S1", pytest.approx((4.05, 3.98, 2)), -29.5)
    assert second.point(second.spec.tip) == pytest.approx((8 - 30 * math.tan(math.radians(12.5)), 4.01, -28))
    assert third.spec.toward == pytest.approx(math.radians(22.5))


def test_a_fault_in_a_survey_names_its_row(faults_of, tmp_path):
    (tmp_path / "driven.csv").write_text("name,x,y,tip\nS1,4,4,-50\n\nS2,6,7,-30\n")
    low, twice = faults_of(SURVEY)
    assert (low.line, low.path) == (35, "blocks[1].survey.piles")
    assert low.problem.startswith("driven.csv, line 2, tip: The tip, at -50 m")
    assert twice.problem.startswith("driven.csv, line 4: Pile B/S2 stands in the same place as B/P5")


def test_an_unknown_column_is_not_passed_over_where_it_could_matter(faults_of, tmp_path):
    (tmp_path / "driven.csv").write_text("name,x,y,foot\nS1,4,4,-25\n")
    (fault,) = faults_of(SURVEY)
    assert '"foot" is unknown' in fault.problem


def test_a_boring_log_by_depth_or_by_elevation(edited, faults_of, tmp_path):
    (tmp_path / "depth.csv").write_bytes("深度(m),土質,N値\n7,シルト,4\n32,砂,25\n".encode("cp932"))
    (tmp_path / "level.csv").write_text("Bottom,Soil,SPT N\n-15,シルト,4\n-40,砂,25\n", "utf-8")
    by_depth = loads(edited((LAYERS, 'layers = { file = "depth.csv", top = -8 }')), tmp_path).site.layers
    assert [(layer.bottom, layer.spt, layer.lateral.model) for layer in by_depth] == [
        (-15, 4, "chang"),
        (-40, 25, "chang"),
    ]
    assert loads(edited((LAYERS, 'layers = "level.csv"')), tmp_path).site.layers == by_depth
    (fault,) = faults_of((LAYERS, 'layers = "depth.csv"'))
    assert "top = " in fault.suggestion


@pytest.mark.parametrize(("path", "words"), [("absent.csv", "no such file"), (".", "folder"), ("a.bin", "text")])
def test_a_named_file_that_cannot_be_used_is_one_fault(faults_of, tmp_path, path, words):
    (tmp_path / "a.bin").write_bytes(bytes(range(256)))
    (fault,) = faults_of((LAYERS, f'layers = "{path}"'))
    assert (fault.path, fault.line) == ("site.layers", 5)
    assert words in str(fault)


def test_a_description_carries_its_files_and_its_hash_covers_them(edited, tmp_path):
    log, text = tmp_path / "log.csv", edited((LAYERS, 'layers = "log.csv"'))
    log.write_text("bottom,N\n-15,4\n-40,25\n")
    pier = pickle.loads(pickle.dumps(loads(text, tmp_path)))
    log.write_text("bottom,N\n-15,5\n-40,25\n")
    assert loads(text, tmp_path).origin.hash != pier.origin.hash
    log.unlink()
    assert [layer.spt for layer in vary(pier, {"site.scour": 1}).site.layers] == [4, 25]
    assert [layer.spt for layer in vary(pier, {"site.layers[2].spt": 30}).site.layers] == [4, 30]
