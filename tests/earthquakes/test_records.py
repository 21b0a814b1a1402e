"""Records in each format, as programs and people write them."""

import pytest

from pierfe.description.loading import from_dict
from pierfe.description.records import parse_record
from pierfe.errors import InputError

PEER = "PEER RECORD\nMADE UP, 090\nACCELERATION TIME SERIES IN UNITS OF G\n{}\n  .1000E+00-.2000E+00\n  3.0E-01\n"
KNET = """\
Origin Time       2000/01/01 00:00:00
Lat.              35.0
Long.             135.0
Depth. (km)       10
Mag.              6.0
Station Code      XXX001
Station Lat.      35.1
Station Long.     135.1
Station Height(m) 5
Record Time       2000/01/01 00:00:10
Sampling Freq(Hz) 10Hz
Duration Time(s)  1
Dir.              N-S
Scale Factor      2000(gal)/8000
Max. Acc. (gal)   100.0
Last Correction   2000/01/01 00:00:00
Memo.
    -500     -100     -900     -500     -500     -500     -500     -500
    -500     -500
"""


@pytest.mark.parametrize("sizes", ["3    0.0200    NPTS, DT", "NPTS=      3, DT=   .0200 SEC,"])
def test_peer(sizes):
    record = parse_record(PEER.format(sizes))
    assert record.times == pytest.approx([0, 0.02, 0.04])
    assert record.accelerations() == pytest.approx([0.980665, -1.96133, 2.941995])


def test_knet_counts_lose_their_offset():
    record = parse_record(KNET)
    assert record.times[-1] == pytest.approx(0.9)
    assert record.accelerations()[:4] == pytest.approx([0, 1, -1, 0])


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("0 1.5\n0.5 -2\n", None),
        ("Peak 300 gal\nt,a\n0,1.5\n0.5,-2\n", None),
        ("Scaled from a record in gal\nt (s),a (g)\n0,1.5\n0.5,-2\n", "g"),
        ("Time (s),Acceleration (g)\r\n0,1.5\r\n0.5,-2\r\n,\r\n", "g"),
        ("# Station 12\nt [s];a [cm/s²]\n10,0;1,5\n\n10,5;-2\n", "gal"),
        ("t\tm/s^2\n0\t1,5\n0,5\t−2\n", "m/s2"),
        ('"0","1,5"\n"0,5","-2"\n', None),
        ("0.0, 1.5\n0.5, -2.0D+00 # the end\n", None),
    ],
)
def test_two_columns(text, unit):
    record = parse_record(text)
    assert (record.times, record.values, record.unit) == ((0, 0.5), (1.5, -2), unit)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PEER.format("4 0.02 NPTS, DT"), "promises 4 samples"),
        (PEER.format("3 0.02 NPTS, DT").replace("ACCELERATION", "VELOCITY"), "not a record of acceleration"),
        (KNET.replace("(s)  1", "(s)  60"), "cut short"),
        (KNET.replace("N-S", "U-D"), "vertical"),
        ("0 1\n0.1 nan\n0.2 1\n", "line 2"),
        ("0 1\n0.1 2\n0.1 3\n", "line 3"),
        ("nan 1\n0.1 2\n0.2 3\n", "line 1"),
        ("0 1 2\n0.1 2 3\n", "3 values"),
        ("1 0.1\n2 0.3\n3 0.1\n", "time in seconds"),
        ("", "not a record"),
        ("time (ms),a (g)\n0,0\n0.5,1\n", "not in seconds"),
        ("In gal\nt,a (mm/s2)\n0,0\n0.01,5\n", "mm/s2"),
        ("t,a (0.01 gal)\n0,0\n0.01,5\n", "0.01 gal"),
        ("t (s),velocity (cm/s)\n0,0\n0.01,5\n", "cm/s"),
        ("0.00\t1,250\n0.01\t5.5\n", "thousands"),
        ("0,1\n#N/A,2\n0.2,1\n", "line 2"),
    ],
)
def test_damaged_records_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        parse_record(text)


@pytest.mark.parametrize(("keys", "words"), [({}, "does not state its unit"), ({"record_unit": "g"}, "300 g")])
def test_a_unit_is_never_guessed(tmp_path, keys, words):
    (tmp_path / "a.txt").write_text("0 0\n0.01 300\n")
    analysis = {"name": "a", "kind": "ground_motion", "record": "a.txt", "direction": "y"} | keys
    with pytest.raises(InputError, match=words):
        from_dict({"site": {"seabed": 0}, "analyses": [analysis]}, tmp_path)
