"""The stresses of a metal or timber beam's fibres, against hand calculations and against the same loss as layers."""

import numpy as np
import pytest

import fem
from bondline import Case
from bondline.beam.fibres import BeamSections, PlateSections
from bondline.beam.first_yield import CheckedSections, bare_limit, beam_strengths, fibre_stresses
from fem.cohesive.solver import solve_cohesive

CFRP = {"E1": 320e3, "E2": 8e3, "G12": 5e3, "nu12": 0.3, "alpha1": -0.5e-6, "alpha2": 30e-6}
GIRDER = Case.from_dict(
    {
        "beam": {
            "span": 10000,
            "section": {"shape": "I", "width": 229, "depth": 612, "flange_thickness": 19.6, "web_thickness": 11.9},
            "material": {"E": 205e3, "nu": 0.3, "alpha": 12e-6},
            "strength": 275,
        },
        "adhesive": {"thickness": 2, "material": {"E": 10e3, "nu": 0.35}},
        "plate": {"width": 130, "thickness": 6, "end_distance": 500, "material": CFRP},
        "loads": {"before_bonding": {"udl": 15}, "udl": 8, "points": [{"force": 120e3, "at": 5000, "over": 400}]},
    }
)
CORRODED = GIRDER.with_values({"beam.damage_zones": [{"start": 4000, "end": 6000, "height": 200, "damage": 0.4}]})
BAR = GIRDER.with_values({"beam.section": {"shape": "rectangle", "width": 200, "depth": 300}})
MOMENT = 8 * 10000**2 / 8 + 120e3 * 10000 / 4
MOMENT_AT_BONDING = 15 * 10000**2 / 8


def layered(*layers):
    return {"beam.section": {"shape": "layers", "layers": [{"width": b, "thickness": t} for b, t in layers]}}


CAST_IRON = GIRDER.with_values(
    layered((380, 50), (38, 470), (130, 40))
    | {"beam.span": 7600, "beam.material": {"E": 100e3, "nu": 0.26}, "beam.strength": 46}
    | {"beam.compressive_strength": 154, "adhesive.thickness": 3, "plate.material.E1": 360e3}
    | {"plate.width": 280, "plate.thickness": 16, "plate.end_distance": 400}
    | {"loads": {"before_bonding": {"udl": 24}, "points": [{"force": 80e3, "at": 3800, "over": 600}]}}
)


def bare_load(case):
    return bare_limit(case).factor * case.total_load


def plated_load(case):
    sections = CheckedSections(case)
    ends = (sections.stresses_without_slip(factor) for factor in (0.0, 1.0))
    return beam_strengths(case).reached(*ends)[0] * case.total_load


def test_a_damage_zone_is_as_strong_as_the_same_loss_given_as_layers():
    thinner = GIRDER.with_values(layered((0.6 * 229, 19.6), (0.6 * 11.9, 180.4), (11.9, 392.4), (229, 19.6)))
    assert bare_load(CORRODED) == pytest.approx(bare_load(thinner)) == pytest.approx(191.0e3, abs=50)
    assert plated_load(CORRODED) == pytest.approx(plated_load(thinner)) == pytest.approx(249e3, rel=0.01)


def test_uniform_damage_is_lost_section_too():
    zone = {"start": 0, "end": 10000, "height": 300, "damage": 0.3}
    same = BAR.with_values({"beam.damage": 0.3}), BAR.with_values({"beam.damage_zones": [zone]})
    for case in same:
        assert bare_limit(case).factor == pytest.approx((275 * 0.7 * 3e6 - MOMENT_AT_BONDING) / MOMENT)
        assert plated_load(case) == pytest.approx(plated_load(BAR.with_values({"beam.section.width": 140})))


def test_a_zone_fails_at_its_edge_however_narrow_it_is():
    zone = {"start": 3001.3, "end": 3001.4, "height": 300, "damage": 0.6}
    case = BAR.with_values({"beam.damage_zones": [zone], "loads": {"udl": 8}})
    limit = bare_limit(case)
    assert limit.x == pytest.approx(3001.4 - 500, abs=1e-3)
    assert limit.factor == pytest.approx(275 * 0.4 * 3e6 / (8 * 3001.4 * 6998.6 / 2))


def test_cast_iron_has_a_strength_in_tension_and_another_in_compression():
    assert bare_load(CAST_IRON) == pytest.approx(109e3, abs=500)
    assert plated_load(CAST_IRON) == pytest.approx(203e3, rel=0.01)
    weak = CAST_IRON.with_values({"beam.compressive_strength": 60})
    assert bare_load(weak) == pytest.approx(
        (60 * second_moment(weak) / (560 - centroid(weak)) - 24 * 7600**2 / 8) / 1900
    )


def centroid(case):
    return case.beam_section.lever


def second_moment(case):
    return case.beam_section.bending_stiffness / case.beam.material.E


def test_the_net_section_carries_everything_at_a_notch():
    case = BAR.with_values({"beam.notches": [{"at": 5000, "depth": 60}]})
    modulus = 200 * 240**2 / 6
    assert bare_limit(case) == pytest.approx(((275 * modulus - MOMENT_AT_BONDING) / MOMENT, 4500))
    (section,) = fibre_stresses(case)
    assert section.is_notched and section.bottom.at_bonding == pytest.approx(MOMENT_AT_BONDING / modulus)
    assert section.top.bare == pytest.approx(-(MOMENT + MOMENT_AT_BONDING) / modulus)


def test_the_plate_bridges_a_notch_beside_a_fixed_end_with_its_whole_force():
    root = {"beam.ends": ["fixed", "free"], "plate.face": "top", "plate.end_distance": [0, 500]}
    case = GIRDER.with_values(root | {"beam.notches": [{"at": 100, "depth": 40}], "loads": {"udl": 2}})
    force = fem.solve(case, 0.1).mid_adhesive.plate_force
    assert PlateSections(case).stresses(1, force).max() == pytest.approx(force(100) / (130 * 6))
    (section,) = fibre_stresses(case, plate_force=force)
    assert section.is_notched and section.top.plated < 0.6 * section.top.bare


def test_the_table_gives_the_transformed_section_with_the_load_at_bonding_on_the_beam_alone():
    plate = 130 * 6 * 320 / 205
    height = (60000 * 150 - plate * 5) / (60000 + plate)
    inertia = 4.5e8 + 60000 * (150 - height) ** 2 + plate * (height + 5) ** 2
    dead = MOMENT_AT_BONDING / 3e6
    (section,) = fibre_stresses(BAR, factor=2)
    assert (section.at, section.x, section.is_notched) == (5000, 4500, False)
    assert (section.top.at_bonding, section.bottom.bare) == pytest.approx((-dead, dead + 2 * MOMENT / 3e6))
    assert section.bottom.plated == pytest.approx(dead + 2 * MOMENT * height / inertia)
    assert section.top.plated == pytest.approx(-dead - 2 * MOMENT * (300 - height) / inertia)


def test_a_plate_on_top_under_upward_loads_is_the_same_beam_turned_over():
    upward = {"before_bonding": {"udl": -24}, "points": [{"force": -80e3, "at": 3800}]}
    turned = CAST_IRON.with_values(layered((130, 40), (38, 470), (380, 50)) | {"plate.face": "top", "loads": upward})
    (upright,), (section,) = fibre_stresses(CAST_IRON), fibre_stresses(turned)
    assert (section.top.plated, section.bottom.bare) == pytest.approx((upright.bottom.plated, upright.top.bare))
    assert plated_load(turned) == pytest.approx(-plated_load(CAST_IRON))


def test_a_control_beam_is_the_bare_beam():
    control = CORRODED.without_plate()
    assert bare_limit(control) == pytest.approx((bare_limit(CORRODED).factor, 5000))
    (section,) = fibre_stresses(control)
    assert section.bottom.plated is None and section.bottom.bare == pytest.approx(
        fibre_stresses(CORRODED)[0].bottom.bare
    )


def test_a_short_plate_lists_the_section_beside_its_end_and_the_bare_beams_worst():
    beside, middle = fibre_stresses(CAST_IRON.with_values({"plate.end_distance": [3400, 3000]}))
    assert (beside.at, middle.at) == pytest.approx((3400, 3800))
    assert beside.bottom.plated == pytest.approx(beside.bottom.bare)


def test_concrete_has_no_such_table():
    assert fibre_stresses(BAR.with_values({"beam.material": {"E": 30e3, "nu": 0.2}, "beam.strength": None})) == ()


def random_beam(rng):
    layers = [(rng.uniform(130, 400), rng.uniform(10, 60)), (rng.uniform(8, 100), 400), (rng.uniform(8, 300), 30)]
    ends = [["pinned", "pinned"], ["fixed", "pinned"]][rng.integers(2)]
    changes = {
        "beam.ends": ends,
        "beam.compressive_strength": 275 * rng.choice([0.7, 1, 3]),
        "loads.before_bonding.udl": 1,
    }
    return GIRDER.with_values(layered(*layers) | changes)


@pytest.mark.parametrize("seed", range(8))
def test_more_damage_never_gives_more_strength(seed):
    rng = np.random.default_rng(seed)
    beam, start, height = random_beam(rng), rng.uniform(0, 6000), rng.uniform(5, 440)
    zone = {"start": start, "end": start + rng.uniform(1, 4000), "height": height, "damage": 0.5}
    series = (
        [{"beam.damage": damage} for damage in (0.1, 0.5, 0.9)],
        [{"beam.damage_zones": [zone | {"damage": damage}]} for damage in (0.01, 0.3, 0.9, 0.99)],
        [{"beam.damage_zones": [zone | {"height": up_to}]} for up_to in (5, 60, 150, 300, 440)],
        [{"beam.notches": [{"at": 5000, "depth": depth}]} for depth in (1, 30, 100, 300, 420)],
    )
    for steps in series:
        cases = [beam, *map(beam.with_values, steps)]
        for load in (bare_load, plated_load):
            loads = np.array([load(case) for case in cases])
            assert np.all(np.diff(loads) <= 1e-3 * loads[0]), (steps, load, loads)


WARM_TOP = {"loads.temperature_profile": {"height": [0, 400, 612], "change": [0, 3, 25]}}
HALF_LOST = {"beam.damage_zones": [{"start": 2000, "end": 8000, "height": 200, "damage": 0.5}]}
CREEPING_TIMBER = {
    "beam.material": {"E1": 11e3, "E2": 400, "G12": 700, "nu12": 0.4, "creep": 1},
    "beam.section": {"shape": "rectangle", "width": 220, "depth": 612},
}


@pytest.mark.parametrize(
    "changes",
    [
        HALF_LOST | {"loads.temperature_change": 20, "plate.prestress": 1e5},
        WARM_TOP | {"beam.ends": ["fixed", "pinned"], "plate.end_distance": [3000, 500]},
        HALF_LOST | {"beam.ends": ["fixed", "free"], "plate.end_distance": [0, 2000], "plate.face": "top"},
        CREEPING_TIMBER,
    ],
)
def test_far_from_every_disturbance_the_fibres_have_the_stress_of_the_finite_elements(changes):
    case = GIRDER.with_values({"loads.points": None} | changes)
    solution, sections = fem.solve(case, 0.05), BeamSections(case)
    fields, k = solution.fields, np.abs(sections.at - 5500).argmin()
    in_beam = np.unique(fields.cells[~fields.cells_in("plate", "ply", "adhesive")])
    (x, y), axial = fields.points[in_beam].T, fields.point_data["stress"][in_beam, 0]
    expected = []
    for height in (612, 0):
        face = np.flatnonzero(np.isclose(y, height))
        face = face[x[face].argsort()]
        expected.append(np.interp(sections.x[k], x[face], axial[face]) / (1 - case.beam.damage_at(5500, height)))
    for force in (solution.mid_adhesive.plate_force, sections.force_without_slip(1)):
        found = [stresses[k] for stresses in sections.outer_stresses(1, force)]
        assert found == pytest.approx(expected, abs=0.015 * np.abs(expected).max())


@pytest.mark.parametrize(("case", "bare", "plated"), [(CORRODED, 191.0e3, 249e3), (CAST_IRON, 109e3, 203e3)])
def test_the_failure_analysis_ends_at_those_loads(case, bare, plated):
    bond = {"shear_strength": 22, "tensile_strength": 25, "shear_toughness": 1.0, "tensile_toughness": 0.15}
    found = solve_cohesive(case.with_values({"bond": bond}), tolerance=0.1)
    assert found.mode == "beam reaches its strength"
    assert (found.unplated_factor * case.total_load, found.load) == pytest.approx((bare, plated), rel=0.005)


def test_with_the_force_of_the_finite_elements_a_long_zone_is_like_layers_and_a_short_one_is_weaker():
    def share_of_no_slip(length):
        zone = {"start": 5000 - length / 2, "end": 5000 + length / 2, "height": 200, "damage": 0.8}
        case = GIRDER.with_values({"beam.damage_zones": [zone], "loads": {"udl": 8}})
        stresses = CheckedSections(case).stresses(1, fem.solve(case, 0.1).mid_adhesive.plate_force)
        return 275 / np.abs(stresses).max() * case.total_load / plated_load(case)

    assert share_of_no_slip(2000) == pytest.approx(1, abs=0.01)
    assert share_of_no_slip(10) < 0.95  # the plate needs a length to take the force over
