"""ACI 440.2R's checks, against a worked example, an independent section of fibres, and hand calculations."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq
from support import example

from analytic.formulas.design.aci_440 import ACI_440
from analytic.formulas.design.sizing import least_width, shortest_plate

BEAM = example("design-check")
SHEET = {"thickness": 1.02, "E": 37000, "strength": 750}
WRAPS = {"beam.wraps": [{"start": 100, "end": 700, **SHEET}, {"start": 6620, "end": 7220, **SHEET}]}
ANCHORS = {"plate.anchors": {"length": 200, "capacity": 1e5}}


def changed(*changes):
    return BEAM.with_values({key: value for each in changes for key, value in each.items()})


def checks(*changes):
    case = changed(*changes)
    case = case.without_plate() if case.is_control else case
    return ACI_440.checks(case, case.plate_ends)


def failed(*changes):
    return [name for name, check in checks(*changes).items() if not check.passed]


def values(check):
    return {step.symbol: step.result.value for step in check.working}


def test_the_worked_example():
    """The values are those of two separate calculations of the same public example."""
    found = checks()
    working = values(found["bending"])
    assert (working["εbi"], working["εfe"]) == pytest.approx((0.00061, 0.00877), abs=5e-6)
    assert working["c"] == pytest.approx(131.8, abs=0.05)
    assert (found["bending"].demand, found["bending"].capacity) == pytest.approx((399.2e6, 442.8e6), rel=3e-4)
    assert (found["bar_stress"].demand, found["plate_stress"].demand) == pytest.approx((278.9, 38.1), abs=0.05)
    assert (found["shear"].demand, found["shear"].capacity) == pytest.approx((185.6e3, 245.0e3), rel=3e-4)
    assert found["bare_beam"].demand == pytest.approx((1.1 * 14.6 + 0.75 * 26.3) * 7320**2 / 8)
    assert failed() == ["end_shear"]


class Fibres:
    """A T-section as 6,000 fibres, with depths from the top. It shares no code with the product."""

    def __init__(self, fc, flange, bars, Af, at_bonding):
        self.fc, self.Ec, self.bars, self.Af, self.h = fc, 4700 * math.sqrt(fc), bars, Af, 600
        self.z = (np.arange(6000) + 0.5) / 10
        self.area = np.where(self.z < flange[1], flange[0], 300) / 10
        c, kappa = self.elastic(at_bonding, None)
        self.at_bonding = kappa * (600 - c)

    def elastic(self, moment, lag):
        """Return the neutral axis and the curvature that are in exact equilibrium."""

        def resultants(c, kappa):
            forces = [(-self.Ec * kappa * np.maximum(c - self.z, 0) * self.area, self.z)]
            forces += [(A * 2e5 * kappa * (d - c), d) for A, d in self.bars]
            if lag is not None:
                forces.append((self.Af * 165e3 * (kappa * (600 - c) - lag), 600))
            return sum(np.sum(F) for F, _ in forces), sum(np.sum(F * z) for F, z in forces)

        def axis(kappa):
            return brentq(lambda c: resultants(c, kappa)[0], -600, 600)

        kappa = brentq(lambda kappa: resultants(axis(kappa), kappa)[1] - moment, 3e-7, 1e-4, xtol=1e-16)
        return axis(kappa), kappa

    def design_moment(self, debonding):
        def state(c):
            kappa = min(0.003 / c, (debonding + self.at_bonding) / (600 - c))
            eta = kappa * np.maximum(c - self.z, 0) / (1.7 * self.fc / self.Ec)
            concrete = self.fc * (2 * eta - eta**2) * self.area
            steel = [A * np.clip(2e5 * kappa * (d - c), -414, 414) for A, d in self.bars]
            return kappa, concrete, steel, self.Af * 165e3 * (kappa * (600 - c) - self.at_bonding)

        c = brentq(lambda c: sum(state(c)[2]) + state(c)[3] - state(c)[1].sum(), 1, 599)
        kappa, concrete, steel, plate = state(c)
        centre = concrete @ self.z / concrete.sum()
        nominal = sum(F * (d - centre) for F, (_, d) in zip(steel, self.bars, strict=True))
        nominal += 0.85 * plate * (600 - centre)
        return c, nominal * np.interp(kappa * (self.bars[0][1] - c), [414 / 2e5, 0.005], [0.65, 0.9])


@pytest.mark.parametrize(
    ("fc", "flange", "bars", "thickness"),
    [
        (30, (1500, 120), [(2000, 540), (400, 45)], 1.2),  # the neutral axis lies in the flange
        (25, (600, 60), [(4000, 540), (600, 45)], 1.2),  # it lies in the web
        (28, (300, 100), [(3000, 545), (1500, 490), (1500, 50)], 0.5),  # the concrete crushes, and the top bars yield
        (21, (450, 80), [(6000, 530)], 2.4),  # the bars do not yield
        (60, (900, 100), [(1500, 540), (800, 60)], 3.6),  # the plate debonds before the bars reach 0.005
    ],
)
def test_t_sections_and_compression_bars_agree_with_a_section_of_fibres(fc, flange, bars, thickness):
    section = {"shape": "T", "width": flange[0], "depth": 600, "flange_thickness": flange[1], "web_thickness": 300}
    found = checks(
        {
            "beam.section": section,
            "beam.bars": [{"area": area, "height": 600 - depth} for area, depth in bars],
            "plate.width": 200,
            "plate.thickness": thickness,
            "plate.material.E1": 165e3,
            "design.concrete_strength": fc,
            "design.plate_strength": 2800,
        }
    )
    fibres = Fibres(fc, flange, bars, 200 * thickness, 14.6 * 7320**2 / 8)
    c, design = fibres.design_moment(0.41 * math.sqrt(fc / (165e3 * thickness)))
    working = values(found["bending"])
    assert (working["εbi"], working["c"], working["φMn"]) == pytest.approx((fibres.at_bonding, c, design), rel=1e-4)

    # The code keeps the neutral axis of a section without a strain at bonding, which overrates the concrete's stress.
    c, kappa = fibres.elastic(40.9 * 7320**2 / 8, fibres.at_bonding)
    assert found["bar_stress"].demand == pytest.approx(2e5 * kappa * (bars[0][1] - c), rel=0.01)
    assert found["plate_stress"].demand == pytest.approx(165e3 * (kappa * (600 - c) - fibres.at_bonding), rel=0.02)
    assert 1 <= found["concrete_stress"].demand / (fibres.Ec * kappa * c) < 1.1


@pytest.mark.parametrize("fc", [10, 14, 17, 20, 28, 45])
def test_a_bare_section_stays_near_the_rectangular_block_of_aci_318(fc):
    force = 700 * 414
    found = checks({"plate.width": 0, "beam.bars.0.area": 700, "design.concrete_strength": fc})
    assert found["bending"].capacity == pytest.approx(0.9 * force * (546.1 - force / (1.7 * fc * 304.8)), rel=0.02)
    assert list(found) == ["bending", "shear", "bar_stress", "concrete_stress"]


def test_a_cantilever_is_half_a_beam_turned_over():
    beam = checks(
        {"loads": {"points": [{"force": 1e5, "at": 3660}], "before_bonding": {"points": [{"force": 4e4, "at": 3660}]}}}
    )
    half = checks(
        {
            "beam.span": 3660,
            "beam.ends": ["free", "fixed"],
            "beam.bars.0.height": 546.1,
            "plate.face": "top",
            "plate.end_distance": [160, 0],
            "loads": {"points": [{"force": 5e4, "at": 0}], "before_bonding": {"points": [{"force": 2e4, "at": 0}]}},
        }
    )
    for name, check in beam.items():
        assert (half[name].demand, half[name].capacity) == pytest.approx((check.demand, check.capacity), rel=1e-6)


def test_the_bare_section_beyond_a_short_plate_governs():
    found = checks({"plate.end_distance": [160, 3000]})
    assert found["bending"].at == pytest.approx(4320)
    assert found["bending"].capacity == found["bare_beam"].capacity
    assert found["bar_stress"].demand > checks()["bar_stress"].demand
    assert not found["cut_off"].passed


def test_a_plate_that_the_loads_do_not_stretch_adds_nothing():
    found = checks({"plate.face": "top"})
    assert found["bending"].capacity == pytest.approx(checks()["bare_beam"].capacity)
    assert found["plate_stress"].demand == 0


def test_dead_share_and_the_load_factors_make_the_factored_load():
    found = checks({"design.dead_share": 0.25, "design.dead_factor": 1.35, "design.live_factor": 1.5})
    assert found["bending"].demand == pytest.approx((1.35 * (14.6 + 26.3 / 4) + 1.5 * 26.3 * 0.75) * 7320**2 / 8)


def test_a_point_load_near_a_support_is_checked_for_shear():
    found = checks({"loads": {"points": [{"force": 1e5, "at": 300}]}})
    assert found["shear"].demand == pytest.approx(1.6e5 * 7020 / 7320)


def test_a_wrap_adds_its_share_where_it_lies_and_within_the_limit():
    whole = {"beam.wraps": [{"start": 0, "end": 7320, "coverage": 0.5, **SHEET}]}
    Le = 23_300 / (1.02 * 37_000) ** 0.58
    strain = min((34.5 / 27) ** (2 / 3) * (546.1 - Le) / 546.1 * Le / 11_900, 0.004)
    Vf = 2 * 1.02 * 0.5 * 37_000 * strain * 546.1
    assert checks(whole)["shear"].capacity - checks()["shear"].capacity == pytest.approx(0.75 * 0.85 * Vf)
    beside = checks(WRAPS)["shear"]
    assert (beside.at, beside.capacity) == pytest.approx((700, checks()["shear"].capacity))
    most = 0.75 * (0.17 + 0.66) * math.sqrt(34.5) * 304.8 * 546.1
    assert checks(whole, {"beam.stirrups.spacing": 20})["shear"].capacity == pytest.approx(most)


def test_a_plate_end_passes_under_a_wrap_or_an_anchor_and_only_there():
    assert failed(WRAPS) == failed(ANCHORS) == []
    assert failed({"beam.wraps": WRAPS["beam.wraps"][:1]}) == ["end_shear"]
    assert failed({"beam.wraps": [{"start": 400, "end": 6900, **SHEET}]}) == ["end_shear"]
    assert failed({"beam.wraps": [{"start": 0, "end": 7320, "height": 90, **SHEET}]}) == ["end_shear"]


def test_the_least_width_passes_and_a_narrower_plate_fails():
    width = least_width(ACI_440, changed(ANCHORS)).size
    assert failed(ANCHORS, {"plate.width": width}) == []
    assert failed(ANCHORS, {"plate.width": width - 1}) != []


def test_the_shortest_plate_runs_its_development_length_past_the_cracking_moment():
    w, cracking = 1.2 * 14.6 + 1.6 * 26.3, 0.62 * math.sqrt(34.5) * 304.8 * 609.6**2 / 6
    distance = 3660 - math.sqrt(3660**2 - 2 * cracking / w) - math.sqrt(37_000 * 2.04 / math.sqrt(34.5))
    found = shortest_plate(ACI_440, changed(WRAPS))
    assert found.end_distances == (math.floor(distance),) * 2
    assert found.size == 7320 - 2 * math.floor(distance)


FEW_BARS = {"beam.bars.0.area": 250, "loads": {"points": [{"force": 16.5e3, "at": 3660}]}}


def test_a_plate_is_developed_before_a_section_that_is_weaker_than_its_cracking_moment_needs_it():
    bare = 0.9 * 250 * 414 * (546.1 - 250 * 414 / (1.7 * 34.5 * 304.8))
    assert checks(FEW_BARS)["cut_off"].capacity == pytest.approx(bare, rel=2e-3)
    case = changed(FEW_BARS, {"loads.factor": 1.2})
    needed_from = bare / (1.6 * 1.2 * 16.5e3 / 2)
    development = math.sqrt(37_000 * 2.04 / math.sqrt(34.5))
    assert shortest_plate(ACI_440, case).end_distances == pytest.approx((needed_from - development,) * 2, abs=8)


def test_the_shortest_plate_has_room_for_its_anchors():
    case = changed(FEW_BARS, {"loads.factor": 1.1, "plate.anchors": {"length": 600, "capacity": 1e5}})
    found = shortest_plate(ACI_440, case)
    assert found.size == pytest.approx(1200, abs=1)
    shortest = case.with_values({"plate.end_distance": list(found.end_distances)})
    assert all(check.passed for check in ACI_440.checks(shortest, shortest.plate_ends).values())


@pytest.mark.parametrize("size", [least_width, shortest_plate])
def test_sizing_names_the_check_that_prevents_every_size(size):
    free_ends = size(ACI_440, BEAM)
    assert (free_ends.size, free_ends.prevented_by) == (None, ("end_shear",))
    assert free_ends.size_for_the_rest == size(ACI_440, changed(ANCHORS)).size
    overloaded = size(ACI_440, changed(ANCHORS, {"loads.udl": 60}))
    assert (overloaded.size, overloaded.size_for_the_rest) == (None, None)
    assert {"bending", "bare_beam"} <= set(overloaded.prevented_by)
    assert size(ACI_440, changed({"loads.udl": 15})).size == 0
