import copy
import random
import tomllib

import pytest

from pierfe.description.loading import from_dict, load, loads
from pierfe.description.toml_lines import Lines
from pierfe.errors import InputError

GROUP = "blocks[1].piles[1]"


def in_group(keys):
    return "tip = -30.0", f"tip = -30.0\n{keys}"


def in_block(keys):
    return "level = 2.0", f"level = 2.0\n{keys}"


def segments(text):
    return 'section = "pipe"', f"segments = [{text}]".replace("S", 'section = "pipe"')


def second_group(keys):
    return "[[loads]]", f'[[blocks.piles]]\ntip = -30.0\nsection = "pipe"\n{keys}\n[[loads]]'


ONE_FAULT = [
    (("title", "titel"), "titel", "Did you mean `title`?"),
    (("tip =", "tipp ="), f"{GROUP}.tipp", "Did you mean `tip`?"),
    (("[sections.pipe]", "[section.pipe]"), "section", "Did you mean `sections`?"),
    (("tip = -30.0\n", ""), f"{GROUP}.tip", "missing"),
    (('section = "pipe"', 'section = "Pipe"'), f"{GROUP}.section", 'Did you mean "pipe"?'),
    (("ship = 1.0", "shp = 1.0"), "analyses[1].loads.shp", 'Did you mean "ship"?'),
    (('"point"', '"pont"'), "loads[1].kind", 'Did you mean "point"?'),
    (('shape = "pipe"\n', ""), "sections.pipe.shape", '"pipe"'),
    (('"800 mm"', "800"), "sections.pipe.diameter", "Did you mean mm?"),
    (('"200 GPa"', "200"), "materials.steel.E", "Did you mean GPa?"),
    (('"200 GPa"', "205000"), "materials.steel.E", "Did you mean MPa?"),
    (("7.85", "7850"), "materials.steel.density", "Did you mean kg/m3?"),
    (('"800 mm"', '"800 kN"'), "sections.pipe.diameter", "not a unit of length"),
    (('"12 mm"', '"400 mm"'), "sections.pipe.wall", "radius"),
    (('"12 mm"', '"-12 mm"'), "sections.pipe.wall", "more than 0"),
    (("level = 2.0", "level = nan"), "blocks[1].level", "finite"),
    (("level = 2.0", "level = -inf"), "blocks[1].level", "finite"),
    (("level = 2.0", "level = true"), "blocks[1].level", "Write a number"),
    (("y = [1.0, 7.0]", "y = true"), f"{GROUP}.y", "start = "),
    (("y = [1.0, 7.0]", 'y = [1.0, "far"]'), f"{GROUP}.y[2]", "not a number"),
    (("y = [1.0, 7.0]", "y = []"), f"{GROUP}.y", "empty"),
    (("count = 3", "count = 2.5"), f"{GROUP}.x.count", "whole number"),
    (("at = [6.0, 0.0]", "at = [6.0]"), "loads[1].at", "list of 2"),
    (("title", "format = 2\nnovelty = 1\ntitle"), "format", "Upgrade"),
    (("title", 'units = "SI"\ntitle'), "units", '"kN-m"'),
    (('"Two rows"', '"\\u001b[2J"'), "title", "control character"),
    (("seabed = -8.0", "seabed = [[5, -8], [0, -4]]"), "site.seabed[2]", "landward"),
    (("seabed = -8.0", "seabed = []"), "site.seabed", "no points"),
    (("bottom = -15.0", "bottom = -45.0"), "site.layers[2].bottom", "top down"),
    (("x = [0.0, 12.0]", "x = [12.0, 0.0]"), "blocks[1].x", "reversed"),
    (("tip = -30.0", "tip = 30.0"), f"{GROUP}.tip", "not below the deck"),
    (("tip = -30.0", "tip = -45.0"), f"{GROUP}.tip", "below the last layer"),
    (in_group("scour = 23"), f"{GROUP}.tip", "does not reach the ground"),
    (('section = "pipe"\n', ""), GROUP, "no section"),
    (in_group('segments = [{ section = "pipe" }]'), f"{GROUP}.segments", "Keep one"),
    (segments("{ S }, { S }"), f"{GROUP}.segments[1].bottom", "no bottom"),
    (segments("{ S, bottom = -9 }, { S, bottom = -5 }, { S }"), f"{GROUP}.segments[2].bottom", "top down"),
    (segments("{ S, bottom = -9 }"), f"{GROUP}.segments[1].bottom", "above the tip"),
    (segments("{ S, bottom = -35 }, { S }"), f"{GROUP}.segments[1].bottom", "no length"),
    (in_group("rake = 10"), f"{GROUP}.rake", "toward"),
    (in_group('toward = "+y"'), f"{GROUP}.toward", "no effect"),
    (in_group('rake = 10\ntoward = "land"'), f"{GROUP}.toward", '"+y"'),
    (in_group("fixed_at = -31"), f"{GROUP}.fixed_at", "not on the pile"),
    (in_group('fixed_at = { rule = "ratio" }'), f"{GROUP}.fixed_at.ratio", "needs"),
    (in_group("fixed_at = -12\nrigid_length = 14"), f"{GROUP}.rigid_length", "nothing of the pile"),
    (in_group("missing = [7]"), f"{GROUP}.missing[1]", "1 to 6"),
    (in_group("missing = [1, 2, 3, 4, 5, 6]"), f"{GROUP}.missing", "Every pile"),
    (in_group("missing = [2]\noverrides = [{ number = 2 }]"), f"{GROUP}.overrides[1].number", "missing"),
    (in_group("overrides = [{ number = 2 }, { number = 2 }]"), f"{GROUP}.overrides[2].number", "twice"),
    (in_group("overrides = [{ number = 2, tip = -50 }]"), f"{GROUP}.overrides[1].tip", "last layer"),
    (in_group("overrides = [{ number = 2, x = 2.3 }]"), f"{GROUP}.overrides[1]", "same place as B/P1"),
    (
        in_group('corrosion = [{ rate = "0.3 mm/year", years = "40 years" }]'),
        f"{GROUP}.corrosion[1]",
        "corrodes through",
    ),
    (in_group('corrosion = [{ rate = "0.3 mm" }]'), f"{GROUP}.corrosion[1]", "`years`"),
    (in_group('corrosion = [{ loss = "1 mm", top = 9, bottom = 5 }]'), f"{GROUP}.corrosion[1]", "misses"),
    (("step = 4.0", "step = 6.0"), GROUP, "B/P3 stands outside its deck"),
    (second_group('name = "Q"\nx = 6.0\ny = 7.0'), "blocks[1].piles[2]", "same place as B/P5"),
    (second_group('name = "P"\nx = 4.0\ny = 4.0'), "blocks[1].piles[2].name", "has the name"),
    (in_block("outline = [[0, 0], [12, 8], [12, 0], [0, 8]]"), "blocks[1].outline", "crosses"),
    (in_block("outline = [[0, 0], [6, 0], [12, 0]]"), "blocks[1].outline", "crosses or touches"),
    (in_block("outline = [[0, 0], [13, 0], [12, 8], [0, 8]]"), "blocks[1].outline[2]", "extents"),
    (in_block("outline = [[0, 0], [12, 0], [12, 4], [8, 4], [8, 8], [0, 8]]"), GROUP, "B/P6 stands outside"),
    (in_block("openings = [[[4, 3], [14, 3], [4, 5]]]"), "blocks[1].openings[1]", "not wholly inside"),
    (in_block("openings = [[[1, 0.2], [3, 0.2], [3, 2], [1, 2]]]"), GROUP, "B/P1 stands in an opening"),
    (
        ("[[analyses]]", '[[analyses]]\nname = "PUSH"\nkind = "static"\nloads = { ship = 2 }\n[[analyses]]'),
        "analyses[2].name",
        "same files",
    ),
    (("count = 3", "count = 1000000"), GROUP, "2,000,000, past the limit of 50,000"),
]


@pytest.mark.parametrize(("change", "path", "words"), ONE_FAULT, ids=[words for *_, words in ONE_FAULT])
def test_one_slip_gives_one_fault_with_its_key_line_and_cure(faults_of, change, path, words):
    (fault,) = faults_of(change)
    assert fault.path == path
    assert words in str(fault)
    assert fault.line
    assert fault.suggestion


def test_piles_need_soil_or_a_clamp(edited):
    data = tomllib.loads(edited())
    del data["site"]["layers"]
    with pytest.raises(InputError, match="need soil"):
        from_dict(data)
    data["blocks"][0]["piles"][0]["fixed_at"] = -12
    assert len(from_dict(data).piles) == 6


def test_faults_of_every_sort_come_together_in_the_order_of_the_file(faults_of):
    faults = faults_of(
        ("k = 5000", 'k = "5 ton/m3"'),
        ("density = 7.85", "density = nan"),
        ('"12 mm"', '"500 mm"'),
        ("weight = 20.0", "wieght = 20.0"),
        ("y = [1.0, 7.0]", "y = [1.0, 1.0]"),
        ("tip = -30.0", "tip = -45.0"),
        ('block = "B"', 'block = "C"'),
        ('"static"', '"statik"'),
    )
    assert [(fault.line, fault.path) for fault in faults] == [
        (6, "site.layers[1].lateral.k"),
        (12, "materials.steel.density"),
        (17, "sections.pipe.wall"),
        (25, "blocks[1].deck.wieght"),
        (27, GROUP),
        (31, f"{GROUP}.tip"),
        (37, "loads[1].block"),
        (43, "analyses[1].kind"),
    ]


@pytest.mark.parametrize(
    "slip", [('section = "pipe"', 'section = "tube"'), ("tip = -30.0", "tip = 5.0"), in_group('head = "loose"')]
)
def test_a_fault_of_a_group_does_not_hide_that_its_piles_coincide(faults_of, slip):
    faults = faults_of(slip, ("y = [1.0, 7.0]", "y = [1.0, 1.0]"))
    assert len(faults) == 2
    assert "same place" in faults[0].problem


def test_a_raked_pair_may_share_a_head(edited):
    assert len(loads(edited(in_group('rake = 15\npair = 15\ntoward = "x"'))).piles) == 12
    assert len(loads(edited(second_group('name = "Q"\nx = 6.0\ny = 7.0\nrake = 15\ntoward = "y"'))).piles) == 7


def test_the_limits_are_far_above_real_use(edited, faults_of):
    long = ("x = [0.0, 12.0]", "x = [0.0, 20004.0]"), ("count = 3", "count = 5000")
    assert len(loads(edited(*long)).piles) == 10_000
    (fault,) = faults_of(*long, ("ship = 1.0 }", "ship = 1.0 }\nrefine = 16"))
    assert "nodes, past the limit" in fault.problem


@pytest.mark.parametrize(
    ("change", "line", "cure"),
    [
        (('"12 mm"', "12 mm"), 17, "unit in quotes"),
        (("level = 2.0", "level = 2,5"), 22, "decimal point"),
        (("level = 2.0", "level = .5"), 22, "both sides"),
        (("level = 2.0", "level = ２"), 22, "half-width"),
        (('"static"', "static"), 43, "text in quotes"),
        (('"static"', "“static”"), 43, "straight"),
        (('"static"', '"static'), 43, "Close"),
        (("level = 2.0", "level = 2.0\nlevel = 3.0"), 23, "twice"),
        (('"Two rows"', '"C:\\Users\\me"'), 1, "Write /"),
        (("[sections.pipe]", "[sections.鋼管]"), 14, "plain ASCII"),
    ],
)
def test_a_slip_of_syntax_is_explained(faults_of, change, line, cure):
    (fault,) = faults_of(change)
    assert fault.line == line
    assert cure in fault.suggestion


def test_lines_are_found_in_every_form_of_toml():
    text = '''\
a.b."c.d" = 1  # [x]
text = """
[fake]
\\""" ""
"""
list = [
  1.5e3, # ]
  { k = '}', inner = [1979-05-27 07:32:00,
    2] },
]
[[t]]
[[t.u]]
[[t]]
[[t.u]]
[[t.u]]
[t.u.v]
w = 1
'''
    tomllib.loads(text)
    expected = {
        ("a", "b", "c.d"): 1,
        ("fake",): None,
        ("list", 0): 7,
        ("list", 1, "k"): 8,
        ("list", 1, "inner", 1): 9,
        ("t", 0, "u", 0, "absent"): 12,
        ("t", 1, "u", 1): 15,
        ("t", 1, "u", 1, "v", "w"): 17,
    }
    assert {key: Lines(text).of(key) for key in expected} == expected


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "site: This key is missing"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "text"),
        (b"PK\x03\x04", "workbook"),
        (b"#" * 5_000_001, "limit of 5 MB"),
        (b"a = " + b"[" * 5000, "nested too deeply"),
        (b"a = " + b"9" * 5000, "too long"),
    ],
    ids=["empty", "picture", "workbook", "huge", "deep", "digits"],
)
def test_a_file_that_is_no_description_is_refused(tmp_path, content, words):
    (tmp_path / "pier.toml").write_bytes(content)
    with pytest.raises(InputError, match=words):
        load(tmp_path / "pier.toml")


def test_a_wrong_path_is_refused(tmp_path):
    (tmp_path / "pier.toml").touch()
    with pytest.raises(InputError, match=r'no such file. Did you mean "pier.toml"'):
        load(tmp_path / "peir.toml")
    with pytest.raises(InputError, match="folder"):
        load(tmp_path)


def test_no_wrong_value_gives_anything_but_faults(edited):
    data = tomllib.loads(edited(in_group('rake = 5\ntoward = "x"\ncorrosion = [{ loss = "1 mm" }]')))
    junk = [0, -1, 1e29, 1e-300, 10**400, True, "", "x", "1e999 m", "1 m^9", [], [[]], [0, 0], [{}], {}, {"a": 1}, None]

    def places(value):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield value, step
            if isinstance(item, dict | list):
                yield from places(item)

    rng, refused = random.Random(1), 0
    for _ in range(600):
        trial = copy.deepcopy(data)
        for holder, step in rng.sample(list(places(trial)), rng.randint(1, 2)):
            holder[step] = rng.choice(junk)
        try:
            from_dict(trial)
        except InputError:
            refused += 1
    assert refused > 500
