"""Anchors, wraps and precracking in the cracking analysis. No test of them is at hand, so this is what must hold."""

from functools import cache

import numpy as np
import pytest
from concrete_beam import ARM, BEAM, DEPTH, SPAN
from pytest import approx

import comparisons
from bondline.notes import codes
from fem.cracking.solver import solve_cracking

THICK = {"plate.thickness": 3, "plate.end_distance": 200, "beam.bars.0.area": 57, "beam.bars.0.diameter": 6}
"""This plate tears the cover off at its end."""


def anchors(capacity, length=150):
    return {"plate.anchors": {"length": length, "capacity": capacity}}


def wraps(thickness, **more):
    sheet = {"thickness": thickness, "E": 230e3, "strength": 3500, **more}
    return {"beam.wraps": [{"start": 100, "end": ARM, **sheet}, {"start": SPAN - ARM, "end": SPAN - 100, **sheet}]}


def precracking(force):
    return {"loads.precracking": {"points": [{"force": force, "at": at} for at in (ARM, SPAN - ARM)]}}


CHANGES = {
    "plain": {},
    "thick": THICK,
    "feeble anchors": THICK | anchors(10),
    "weak anchors": THICK | anchors(30e3),
    "strong anchors on thick": THICK | anchors(400e3),
    "tie": {"plate.thickness": 3, "plate.end_distance": 200} | anchors(30e3),
    "strong anchors": anchors(400e3),
    "anchored prestress": {"plate.prestress": 40e3} | anchors(100e3),
    "feeble wraps": THICK | wraps(1e-5),
    "low wraps": THICK | wraps(0.3, height=40),
    "wraps": THICK | wraps(0.3),
    "precracked": precracking(12e3),
    "yielded": precracking(20.3e3),
}


@cache
def solved(name):
    return solve_cracking(BEAM.with_values(CHANGES[name]), bare=name in ("plain", "precracked", "thick", "wraps"))


def first_loss(result):
    """Return the event at which the plate, or a part of it, first comes off."""
    return next(each for each in result.events if each.name.endswith(("debonding", "separation")))


def names(result):
    return [event.name for event in result.events]


@pytest.mark.parametrize("name", ["feeble anchors", "feeble wraps", "low wraps"])
def test_a_feeble_repair_changes_nothing(name):
    assert solved(name).factor == approx(solved("thick").factor, rel=0.01)
    assert solved(name).mode == solved("thick").mode == "cover separation"


def test_a_stronger_anchor_never_lowers_the_load():
    none, weak, strong = (solved(name).factor for name in ("thick", "weak anchors", "strong anchors on thick"))
    assert none < weak < 1.01 * strong
    assert solved("strong anchors").factor >= 0.99 * solved("plain").factor


@pytest.mark.parametrize("name", ["strong anchors", "strong anchors on thick"])
def test_strong_anchors_bring_the_load_near_that_of_the_section_with_full_bond(name):
    result = solved(name)
    full_bond = comparisons.failure(result.case, models="section-full-bond", fe=False).models["section-full-bond"]
    assert 0.8 < result.load / full_bond.load < 1.1


def test_a_plate_that_has_come_off_works_on_as_a_tie_until_its_anchors_yield():
    result = solved("tie")
    assert names(result).index("partial debonding") < names(result).index("anchor yields")
    assert result.anchor_forces.max() == approx(30e3, rel=0.01)
    assert len(result.anchor_forces) == len(result.path.factor)
    assert solved("plain").anchor_force is None and solved("plain").debonded(10) == []


@pytest.mark.parametrize("name", ["tie", "anchored prestress"])
def test_the_anchor_and_the_bond_under_it_balance_the_force_of_the_plate(name):
    result = solved(name)
    profile, past_anchor = result.profile(result.failure_step), 150 + 1.5 * result.cell
    breaks = profile.plate_force.breaks
    x = breaks[breaks.searchsorted(past_anchor) - 1 :][:2].mean()
    by_bond = result.case.plate.width * profile.shear.integral()(x)
    assert result.anchor_force + by_bond == approx(profile.plate_force(x), rel=0.01)
    assert result.anchor_force > 0.2 * profile.plate_force(x)


def test_anchors_hold_a_prestress_that_would_tear_the_plate_off():
    loose = solve_cracking(BEAM.with_values({"plate.prestress": 40e3}), bare=False)
    held = solved("anchored prestress")
    assert loose.factor == 0 and held.factor > solved("plain").factor
    assert held.profile(0).midspan_plate_force == approx(40e3, rel=0.15) and held.path.deflection[0] < 0


def test_wraps_turn_a_cover_separation_into_a_later_mode_and_are_no_part_of_the_bare_beam():
    wrapped = solved("wraps")
    assert wrapped.factor > 1.15 * solved("thick").factor and wrapped.mode != "cover separation"
    assert wrapped.unplated_factor == solved("thick").unplated_factor


def test_the_output_says_that_repairs_are_not_validated():
    assert {"not-validated", "wrap-adds-no-bond"} <= set(codes(solved("wraps").warnings))
    assert "not-validated" in codes(solved("strong anchors").warnings)
    assert "wrap-too-low" in codes(solved("low wraps").warnings)


def test_a_precracked_beam_starts_soft_and_fails_at_nearly_the_same_load():
    cracked, plain = solved("precracked"), solved("plain")
    assert cracked.events[0] == cracked.events[0]._replace(name="first crack", factor=0)
    assert cracked.path.deflection[0] == 0 and cracked.profile(0).midspan_plate_force == 0
    assert cracked.path.factor[1] < 0.6 * plain.path.factor[1]
    assert cracked.factor == approx(plain.factor, rel=0.07)
    assert cracked.unplated_factor == approx(plain.unplated_factor, rel=0.02)


def test_the_stiffness_lost_is_that_under_the_same_load_at_bonding():
    held = BEAM.with_values({"loads.before_bonding": precracking(12e3)["loads.precracking"]})
    assert solved("precracked").precracking_damage == approx(
        solve_cracking(held, bare=False).equivalent_damage, abs=0.02
    )
    assert solved("precracked").equivalent_damage is None and solved("plain").precracking_damage is None


def test_bars_that_have_yielded_keep_the_cracks_open():
    def widest_crack(name):
        fields = solved(name).fields(0)
        near_bars = fields.points[fields.cells].mean(axis=1)[:, 1] < DEPTH / 3
        return fields.cell_data["crack_width"][near_bars].max()

    assert widest_crack("precracked") < 0.001 and widest_crack("yielded") > 0.03
    assert solved("yielded").precracking_damage > solved("precracked").precracking_damage


def test_a_repair_at_one_end_mirrors_with_the_case():
    one_wrap = {"beam.wraps": wraps(0.3)["beam.wraps"][:1]}
    case = BEAM.with_values(THICK | one_wrap)
    result, image = solve_cracking(case, bare=False), solve_cracking(case.mirrored(), bare=False)
    assert image.factor == result.factor
    assert first_loss(result).x > case.plate_length / 2
    assert first_loss(result).factor == approx(first_loss(solved("thick")).factor, rel=0.05)
    mirrored = case.plate_length - np.array(image.debonded(-1))[::-1, ::-1]
    assert mirrored == approx(np.array(result.debonded(-1)))
