"""Case files as people write them, and bad ones."""

import pytest
from odd_beams import draw
from support import GLASS, cfrp

import bondline
from bondline import dump_case, limits, load_case
from bondline.beam.advice import case_warnings
from bondline.reading.keys import KINDS
from bondline.reading.schema import Table
from comparisons.examples import example_names, example_text


@pytest.mark.parametrize(
    ("key", "typed", "clean"),
    [
        ("loads.udl", "50 KN/m", 50),
        ("beam.material.E", "30 Gpa", 30000),
        ("beam.material.E", "30 000 MPa", 30000),
        ("beam.material.E", "30000 N/mm²", 30000),
        ("beam.material.E", "1,234.5 MPa", 1234.5),
        ("adhesive.thickness", "2,5 mm", 2.5),
        ("plate.end_distance", "0.3 m", 300),
        ("plate.end_distance", "12 in", 304.8),
        ("plate.end_distance", "1'", 304.8),
        ("plate.thickness", "1/16 in", 1.5875),
        ("plate.thickness", '1½"', 38.1),
        ("plate.thickness", "40 mil", 1.016),
        ("loads.udl", "2 klf", "2000 lb/ft"),
        ("beam.material.alpha", "10 µm/(m·K)", 10e-6),
        ("beam.material.alpha", "12e-6 /°C", 12e-6),
        ("beam.material.alpha", "5e-6 1/°F", 9e-6),
        ("loads.temperature_change", "36 °F", 20),
        ("loads.temperature_change", "20 °C", 20),
        ("loads.reference_temperature", "50 °F", 10),
        ("plate.layup", ["45°"], [45]),
        ("PLATE.Prestress", "100 kn", 1e5),
        ("beam.section.shape", "RECTANGLE", "rectangle"),
    ],
)
def test_quantities_as_engineers_type_them(key, typed, clean):
    assert cfrp({key: typed}) == cfrp({key: clean})


def test_the_next_free_number_adds_an_item_to_a_list():
    items = {"beam.bars.0.area": 300, "beam.bars.0.height": 40, "beam.ends.1": "fixed"}
    assert cfrp(items) == cfrp({"beam.bars": [{"area": 300, "height": 40}], "beam.ends": ["pinned", "fixed"]})
    with pytest.raises(bondline.InputError, match='no item "1"'):
        cfrp({"loads.points.1.force": 1})


def test_ksi():
    assert pytest.approx(4350 * 6.894757293) == cfrp({"beam.material.E": "4350 ksi"}).beam.material.E


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_files_in_any_encoding_and_letter_case(tmp_path, encoding):
    case = cfrp({"title": "Poutre renforcée, 20 °C"})
    text = dump_case(case).replace("[plate]", "[Plate]").replace("span", "SPAN").replace("\n", "\r\n")
    path = tmp_path / "ma poutre é.toml"
    path.write_bytes(text.encode(encoding))
    assert load_case(path) == case


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("plate.thicknes=4", ["plate.thicknes", "did you mean thickness"]),
        ("plate.thickness=4 MPa", ["plate.thickness", "4 MPa", "a length"]),
        ("plate.width=201", ["plate.width = 201", "at most", "200"]),
        ("plate.end_distance=1500", ["plate.end_distance", "no length"]),
        ("beam.damage=1", ["beam.damage = 1", "below 1"]),
        ("loads.udl=nan", ["loads.udl", "finite"]),
        ("adhesive.material.nu=0.6", ["adhesive.material.nu", "at most 0.5"]),
        ("adhesive.material.G=900", ["adhesive.material.G", "agree to 1%"]),
        ("plate.material={E1=1e4,E2=1e5,G12=5e3,nu12=0.4}", ["plate.material.nu12", "no ply"]),
        ("plate.material={E1=1e5,G12=5e3,nu12=0.3}", ["plate.material.E2", "missing"]),
        ("plate.material.E=100,000 MPa", ["ambiguous"]),
        ("beam.span=10**10**10 mm", ["beam.span"]),
        ("beam.span=" + "1" * 61 + " mm", ["longer than 60"]),
        ("plate.layup=[0]999999999s", ["more than 200 plies"]),
        ("loads.points=[" + "{force=1,at=1}," * 101 + "]", ["limit is 100"]),
        ("beam.damage_zones=[" + "{start=0,end=1,height=1,damage=0}," * 21 + "]", ["limit is 20"]),
        ("loads.points=[{force=1,at=3001}]", ["loads.points.0.at", "on the span"]),
        ("adhesive.fillet.length=301", ["adhesive.fillet.length", "end distance"]),
        ("plate.layup=[02/90]s", ["leading zero"]),
        ('beam.ends=["free","free"]', ["beam.ends", 'one "fixed"']),
        ('beam.ends=["fixed","fixed"]', ["beam.ends"]),
        ("beam.bars=[{area=100,height=300}]", ["beam.bars.0.height", "inside the section"]),
        ("beam.bearings={length=700,overhang=400}", ["plate.end_distance", "off the bearings"]),
        ("beam.bearings={length=100,overhang=40}", ["beam.bearings.overhang", "at least half"]),
        ("plate.face=side", ["plate.face", "bottom, top"]),
        ("beam.section={shape='layers',layers=[]}", ["beam.section.layers", "at least one"]),
        ("beam.material={inner={E=1,nu=0},outer={E=1,nu=0},exponent=1}", ["only a plate may be graded"]),
        ("plate.material={inner={E=1,nu=0},outer={E=9,nu=0},exponent=1,porosity=0.2}", ["porosity", "below 0.2"]),
        ("format=2", ["format = 2", "upgrade"]),
    ],
)
def test_bad_input_gets_a_short_error_and_writes_nothing(cli, tmp_path, setting, words):
    status, out, err = cli("compare", "beam.toml", "--set", setting)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert all(word in err for word in ["beam.toml", *words]), err
    assert [path.name for path in tmp_path.iterdir()] == ["beam.toml"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[beam]\nmaterial = { E = 3, nu = 0,35 }", "decimal comma"),
        ("[beam]\nspan = 3 m", "needs quotes"),
        ("", "beam: is missing"),
        ("a = " + "[" * 5000, "beam.toml"),
        ("#" * (limits.CASE_FILE_BYTES + 1), "the limit"),
    ],
    ids=range(5),
)
def test_broken_files(cli, tmp_path, text, words):
    (tmp_path / "beam.toml").write_text(text)
    status, _, err = cli("compare", "beam.toml")
    assert status == 2 and words in err


@pytest.mark.parametrize(
    ("key", "value"), [("beam.material.E", 30), ("plate.material.alpha", 12), ("plate.prestress", 100)]
)
def test_likely_unit_slips_are_named(key, value):
    assert any(warning.startswith(key) for warning in case_warnings(cfrp({key: value})))


def test_a_missing_expansion_is_named():
    case = cfrp({"loads.temperature_change": 10, "plate.material": {k: v for k, v in GLASS.items() if k != "alpha1"}})
    assert [warning.split()[0] for warning in case_warnings(case)] == ["plate.material", "adhesive.material"]


@pytest.mark.parametrize("name", example_names())
def test_examples_load_without_warnings(tmp_path, name):
    (tmp_path / "a.toml").write_text(example_text(name))
    warned = [warning.split()[0] for warning in case_warnings(load_case(tmp_path / "a.toml"))]
    assert warned == ["loads.before_bonding"] * (name == "bridge-girder")  # steel does not creep, as the user is told


@pytest.mark.parametrize("seed", range(20))
def test_a_written_case_reads_back_the_same(tmp_path, seed):
    case = draw(seed, wider=True).with_values({"title": 'a "b"\n\\ é \x7f 😀'})
    (tmp_path / "a.toml").write_text(dump_case(case), encoding="utf-8")
    assert load_case(tmp_path / "a.toml") == case


def test_every_key_has_a_known_kind():
    classes = [
        each
        for name in bondline.__all__
        if isinstance(each := getattr(bondline, name), type) and issubclass(each, Table)
    ]
    assert {key for each in classes for key in each.model_fields} == set(KINDS)
