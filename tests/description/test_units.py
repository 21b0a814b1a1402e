import math

import pytest

from pierfe.description import units
from pierfe.description.refusal import Refusal
from pierfe.dimensions import Dimension as D
from pierfe.dimensions import bare_unit

G = 9.80665
IN_PINT = {
    "%": "percent",
    "'": "foot",
    '"': "inch",
    "tf": "force_metric_ton",
    "tonnef": "force_metric_ton",
    "kp": "kgf",
    "kips": "kip",
    "psf": "lbf/ft**2",
    "ksf": "kip/ft**2",
    "pcf": "lbf/ft**3",
    "kcf": "kip/ft**3",
    "pci": "lbf/inch**3",
    "klf": "kip/ft",
    "plf": "lbf/ft",
    "h": "hour",
    "kts": "knot",
    "kine": "cm/s",
    "°": "degree",
    "度": "degree",
}


def read(text, dimension):
    number, unit = units.split(text)
    return number * units.size_of(unit, dimension)


def test_every_unit_of_the_table_agrees_with_pint():
    for name, own in units.UNITS.items():
        theirs = units.from_pint(IN_PINT.get(name, name))
        assert (own.size, own.powers) == (pytest.approx(theirs.size, rel=1e-12), theirs.powers), name


def test_every_rare_unit_is_known_to_pint():
    assert all(units.from_pint(name).size > 0 for name in units._RARE.values())


@pytest.mark.parametrize("system", ["kN-m", "tf-m", "kip-ft"])
def test_every_symbol_that_is_printed_can_be_typed(system):
    for dimension in set(D) - {D.NUMBER}:
        unit = bare_unit(dimension, system)
        assert read(f"1 {unit.symbol}", dimension) == pytest.approx(unit.size, rel=1e-12), dimension


@pytest.mark.parametrize(
    ("texts", "dimension", "value"),
    [
        (["22mm", "22 MM", " 2.2 cm ", "２２ｍｍ", "22㎜", "2,2 cm", "0,022 m", "22e-3 m", "22 Mm"], D.LENGTH, 0.022),
        (["1 000 mm", "1'000 mm", "1,000.0 mm", "1.000,0 mm", "1.000 m", "1000 millimetres"], D.LENGTH, 1),
        (["−3.5 m", "－３．５　ｍ", "- 3.5m"], D.LENGTH, -3.5),
        (['24"', "2'", "2 ft", "24 inches"], D.LENGTH, 0.6096),
        (["30 kN/m2", "30 KN/M2", "30 kN/m^2", "30 kN/㎡", "30 kN m-2", "0.03 Mpa", "0.3 bar"], D.PRESSURE, 30),
        (["2.1×10⁶ kgf/cm²", "2.1x10^6 kg/cm2", "2,100,000 kgf/cm**2", "2.1e7 t/m2"], D.PRESSURE, 2.1e7 * G),
        (["2 kgf/cm³", "2 kg/cm3", "2 kgf/cm2/cm", "2000 tf/m3"], D.UNIT_WEIGHT, 2000 * G),
        (["7,12 cm/s", "7.12 cm/sec", "7.12 kine", "71.2mm/s"], D.SPEED, 0.0712),
        (["1 kn", "1 knot", "1.852 km/h"], D.SPEED, 1852 / 3600),
        (["903 t/m", "9.03 tf/cm"], D.STIFFNESS, 903 * G),
        (["5 kNm", "5 kN·m", "5 kN-m", "5 kN.m", "5 KNM", "5 kN*m", "5e6 Nmm", "5 kJ"], D.MOMENT, 5),
        (["5 tm", "5 t・m", "5 tfm"], D.MOMENT, 5 * G),
        (["5 kNm/rad", "5 kN m"], D.ROTATIONAL_STIFFNESS, 5),
        (["1 kNm/deg"], D.ROTATIONAL_STIFFNESS, 180 / math.pi),
        (["1 kgf/cm^3.5", "1 kg/cm3.5"], D.PHRI_S, G * 1e4),
        (["7850 kg/m3", "7.85 g/cm3", "7.85 t/m³"], D.DENSITY, 7.85),
        (["0.2 g", "0.2G", "196.133 gal", "1.96133 m/s2", "1.96133 m/s/s"], D.ACCELERATION, 0.2 * G),
        (["90°", "90 deg", "90º"], D.ANGLE, math.pi / 2),
        (["5 %", "５％"], D.NUMBER, 0.05),
        (["0.2 1/m", "0.2/m", "0.2 m-1", "0.2 m⁻¹"], D.PER_LENGTH, 0.2),
    ],
)
def test_units_as_people_write_them(texts, dimension, value):
    assert {text: read(text, dimension) for text in texts} == dict.fromkeys(texts, pytest.approx(value, rel=1e-12))


@pytest.mark.parametrize(
    ("text", "dimension", "cause"),
    [
        ("5 ton", D.FORCE, "2240 lb"),
        ("5 Tons/m2", D.PRESSURE, "2240 lb"),
        ("5 tOn", D.MASS, "2240 lb"),
        ("1,000 mm", D.LENGTH, "decimals or thousands"),
        ("5 mN", D.FORCE, "meganewtons"),
        ("5 kN", D.LENGTH, "a unit of force"),
        ("7.85 tf/m3", D.DENSITY, "not a unit of density"),
        ("5 m", D.NUMBER, "no unit"),
        ("1:3", D.ANGLE, "slope"),
        ("1½ in", D.LENGTH, "not a unit"),
        ("10³ mm", D.LENGTH, "not a unit"),
        ("5'6\"", D.LENGTH, "not a unit"),
        ("2*3 m", D.LENGTH, "not a unit"),
        ("9**9**9 m", D.LENGTH, "not a unit"),
        ("1.2.3 m", D.LENGTH, "not a number"),
        ("nan m", D.LENGTH, "not a number"),
        ("5 furlongs", D.LENGTH, "not a known unit"),
    ],
)
def test_what_cannot_be_read_for_certain_is_refused_with_its_cause(text, dimension, cause):
    with pytest.raises(Refusal, match=cause):
        read(text, dimension)


def test_a_slope_is_an_angle_where_it_says_which_side_is_which():
    for text in ("1H:4V", "4V:1H", "4 v : 1 h"):
        assert read(text, D.ANGLE) == pytest.approx(math.atan(0.25))
