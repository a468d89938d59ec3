"""The keys of a beam in service and of its strength: reading, writing, mirroring, and bad input."""

import pytest
from support import GLASS, cfrp

import analytic
import fem
from bondline import InputError, dump_case, load_case
from bondline.casefile import parse_case
from bondline.reading.keys import canonical, kind_of

GAPS = {"adhesive.gaps": [{"start": 900, "end": 950}, {"start": 400, "end": 500}]}
SERVICE = GAPS | {
    "loads.before_bonding": {"udl": "8 kN/m", "points": [{"force": "20 kN", "at": "0.7 m"}]},
    "loads.temperature_profile": {"height": [0, "20 cm", 300], "change": [0, "9 °F", "15 °C"]},
    "loads.moisture_change": "1.5 %",
    "beam.material.shrinkage": "200 µε",
    "beam.material.creep": 2,
    "adhesive.material.beta": 0.3,
    "plate.material": GLASS | {"beta1": 0.01, "beta2": 0.4},
}
STRENGTH = {
    "bond": {"shear_strength": "1 ksi", "shear_toughness": "700 J/m²"},
    "beam.concrete": {"strength": 35, "law": "Mazars"},
    "beam.bars": [{"area": 400, "height": 40, "yield_strength": "0.5 GPa", "diameter": 16}],
    "beam.stirrups": {"area": 100, "spacing": "10 cm"},
    "plate.strength": "2 GPa",
    "test.failure_load": "90 kN",
}
PULL = {"loads": {"pull": {"force": "10 kN", "held": "FAR"}}}


def test_units():
    case = cfrp(SERVICE, STRENGTH)
    assert case.loads.temperature_profile.to_dict() == {"height": [0, 200, 300], "change": [0, 5, 15]}
    assert (case.loads.moisture_change, case.beam.material.shrinkage, case.bond.shear_toughness) == (0.015, 2e-4, 0.7)
    assert case.statics_at_bonding.total == 44e3 and case.gaps == ((100, 200), (600, 650))
    assert case.with_values({"loads.factor": 3}).statics_at_bonding.total == 44e3
    assert case.beam_constants.E1 == 1e4 and cfrp(PULL, {"loads.factor": 2}).total_load == 2e4


@pytest.mark.parametrize("changes", [SERVICE | STRENGTH, PULL, {"loads.before_bonding": {}, "bond": {}}])
def test_a_case_reads_back_as_it_was_written_and_every_key_can_be_varied(changes):
    def keys(value, key):
        if isinstance(value, dict | list):
            items = value.items() if isinstance(value, dict) else enumerate(value)
            return [found for name, item in items for found in keys(item, f"{key}.{name}")]
        return [key[1:]] * isinstance(value, float)

    case = cfrp(changes)
    assert parse_case(dump_case(case), "dumped") == case
    assert all(canonical(key.upper()) == key and kind_of(key) for key in keys(case.to_dict(), ""))


def test_the_mirror_image():
    case = cfrp(SERVICE)
    image = case.mirrored()
    assert image.gaps == ((1750, 1800), (2200, 2300)) and image.loads.before_bonding.points[0].at == 2300
    assert image.mirrored() == case and not case.is_symmetric and not cfrp(GAPS).is_symmetric
    assert cfrp({"adhesive.gaps": [{"start": 1400, "end": 1600}]}).is_symmetric
    assert analytic.solve(image, "high-order").shear(2399) == pytest.approx(
        -analytic.solve(case, "high-order").shear(1)
    )


def test_keys_can_be_set_one_by_one(cli):
    settings = {
        "adhesive.gaps.0.start": 400,
        "adhesive.gaps[0].end": "50 cm",
        "loads.before_bonding.udl": 5,
        "loads.temperature_profile.height": [0, 300],
        "loads.temperature_profile.change": [0, 1],
        "loads.temperature_profile.change.1": 10,
    }
    options = [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]
    case = load_case("beam.toml", settings)
    assert cli("compare", "beam.toml", *options, "--no-fe", "--json").json["case"] == case.to_dict()
    assert case.gaps == ((100, 200),) and case.exposure(150).heating == 5


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (GAPS | {"adhesive.gaps.1.end": 920}, r"adhesive.gaps.0.start = 900: overlaps or touches gap 1"),
        (GAPS | {"adhesive.gaps.1.end": 900}, "overlaps or touches"),
        (GAPS | {"adhesive.gaps.1.end": 400}, "gaps.1.end = 400: must be above start"),
        (GAPS | {"adhesive.gaps.1.start": 300}, "gaps.1.start = 300: must lie inside the plate, between 300 and 2700"),
        (GAPS | {"adhesive.gaps.0.end": 2800}, "gaps.0.end = 2800: must lie inside the plate"),
        ({"adhesive.gaps": [{"start": 400 + 9 * k, "end": 401 + 9 * k} for k in range(11)]}, "the limit is 10"),
        ({"adhesive.gaps": {"start": 400, "end": 500}}, "must be a list of gaps"),
        ({"loads.temperature_profile": {"height": [300, 0], "change": [1, 2]}}, "height = .*rising heights"),
        ({"loads.temperature_profile": {"height": [0, 300], "change": [1]}}, "change = .*one per height"),
        ({"loads.temperature_profile": {"height": [0, 301], "change": [1, 2]}}, "within the beam's depth"),
        ({"loads.temperature_profile": {"height": list(range(21)), "change": [1] * 21}}, "the limit is 20"),
        ({"loads.moisture_change": 2}, 'moisture_change = 2: .*"1 %"'),
        ({"beam.material.creep": -1}, "beam.material.creep = -1: must be between 0 and 100"),
        ({"adhesive.material.shrinkage": 200}, "shrinkage = 200: must be a strain"),
        ({"plate.material.creep": 1}, "plate.material.creep = 1: is for the beam, a layer or the adhesive"),
        ({"loads.before_bonding.points": [{"force": 1, "at": 3001}]}, "before_bonding.points.0.at = 3001"),
        ({"loads.before_bonding.points": [{"force": 1, "at": 1}] * 101}, "the limit is 100"),
        ({"loads.before_bonding.temperature_change": 5}, "unknown key"),
        ({"loads.pull.force": 1e4}, "loads.udl: does not go with loads.pull"),
        (PULL | {"loads.pull.held": "left"}, "near, far"),
        (PULL | {"loads.pull.force": -1}, "greater than 0"),
        ({"bond.tensile_toughness": 0}, "greater than 0"),
        ({"beam.concrete.strength": 35e6}, "at most 250 MPa"),
        ({"plate.strength": 300, "plate.yield_strength": 400}, "at most the strength"),
    ],
)
def test_bad_input(changes, words):
    with pytest.raises(InputError, match=words):
        cfrp(changes)


def at_its_limits(nudge):
    """Every position is at its limit, but for the round-off in `nudge`, which is about 1."""
    box = {"shape": "box", "width": 200, "depth": 300, "wall_thickness": 100 * nudge}
    return cfrp(
        {"beam.span": 4020, "beam.section": box, "beam.ends": ["pinned", "fixed"]},
        {
            "loads.points": [{"force": 1e4, "at": at} for at in (4020 * nudge, 4020 - 4020 * nudge)],
            "loads.before_bonding.points": [{"force": 1e4, "at": 4020 * nudge}],
            "loads.temperature_profile": {"height": [300 - 300 * nudge, 300 * nudge], "change": [0, 9]},
            "beam.damage_zones": [{"start": 3000, "end": 4020 * nudge, "height": 300 * nudge, "damage": 0.3}],
            "plate.width": 200 * nudge,
            "plate.end_distance": [2010 * nudge, 4020 - 4020 * nudge],
            "plate.taper": {"length": 2010 * nudge, "end_thickness": 4 * nudge},
        },
    )


def test_round_off_where_a_position_meets_a_limit():
    def answers(case):
        formula, solved = analytic.solve(case, "high-order"), fem.solve(case, 0.01).mid_adhesive
        return formula.peak_shear, formula.midspan_plate_force, solved.peak_shear, solved.midspan_deflection

    assert cfrp({"beam.span": 4.02 * 1000, "loads.points": [{"force": 1, "at": 4020}]}).statics.points[0].at <= 4020
    exact = answers(at_its_limits(1))
    for nudge in (1 - 4e-16, 1 + 4e-16):
        assert answers(at_its_limits(nudge)) == pytest.approx(exact, rel=1e-3, abs=1e-6)
    cfrp(
        {
            "beam.bearings": {"length": 4020, "overhang": 2.01 * 1000},
            "beam.span": 9000,
            "plate.end_distance": 2.01 * 1000,
        }
    )
    cfrp({"beam.span": 9000, "plate.end_distance": 4.02 * 1000, "adhesive.fillet.length": 4020})
