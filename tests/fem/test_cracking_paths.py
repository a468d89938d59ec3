"""The cracking analysis has no cliffs, takes beams of any real size, and its fast paths agree with the plain ones."""

import re
import tracemalloc

import numpy as np
import pytest
from concrete_beam import BEAM
from pytest import approx

from bondline import Case, InputError, SolveError, limits
from bondline.notes import codes
from fem.cracking import cells, notes, path
from fem.cracking.concrete import Interlock
from fem.cracking.solver import memory_needed, solve_cracking
from scripts.cracking_cliffs import laboratory_beam, with_hair

SHORT_BEAM = Case.from_dict(
    {
        "beam": {
            "span": 830,
            "section": {"shape": "rectangle", "width": 150, "depth": 150},
            "material": {"E": 33594, "nu": 0.2},
            "concrete": {"strength": 41},
            "bars": [
                {"area": 295, "height": 40, "yield_strength": 500, "diameter": 14},
                {"area": 57, "height": 110, "yield_strength": 500, "diameter": 12},
            ],
            "stirrups": {"area": 57, "spacing": 100, "yield_strength": 500},
        },
        "adhesive": {"thickness": 1.5, "material": {"E": 11e3, "nu": 0.35}},
        "plate": {
            "width": 125,
            "thickness": 2.6,
            "end_distance": 111,
            "material": {"E1": 25e3, "E2": 10e3, "G12": 5e3, "nu12": 0.3},
            "strength": 450,
        },
        "loads": {"udl": 10},
    }
)
"""The ends of its plate come off early, and the rest holds."""


def tee(span, depth, cover, **more):
    """Return a T-beam with usual proportions, bars of about 1% and a uniform load."""
    web = max(250, depth / 3)
    section = {"shape": "T", "width": 4 * web, "depth": depth, "flange_thickness": 160, "web_thickness": web}
    values = {
        "beam.span": span,
        "beam.section": section,
        "beam.bars": [{"area": web * depth / 110, "height": cover, "yield_strength": 500, "diameter": 28}],
        "beam.stirrups": {"area": 226, "spacing": 200, "yield_strength": 500},
        "plate.width": 0.8 * web,
        "plate.thickness": 2.8,
        "plate.end_distance": span / 25,
        "loads": {"udl": 20},
    }
    return BEAM.with_values(values | more)


def test_a_partial_loss_of_the_plate_is_an_event_and_the_beam_is_followed_on_until_it_crushes():
    result = solve_cracking(SHORT_BEAM, bare=False)
    (partial,) = (event for event in result.events if event.name == "partial debonding")
    assert result.mode == "concrete crushing" and partial.factor < 0.8 * result.factor
    assert "partial-debonding" in codes(result.warnings)
    (left, _), *_, (_, right) = result.debonded(result.failure_step)
    assert (left, right) == approx((0, SHORT_BEAM.plate_length), abs=2 * result.cell)

    for distance, tolerance in [([111, 111.01], 0.02), (115, 0.06)]:
        moved = solve_cracking(SHORT_BEAM.with_values({"plate.end_distance": distance}), bare=False)
        assert moved.factor == approx(result.factor, rel=tolerance)


@pytest.mark.parametrize(
    "seed", [2, 4, 6, pytest.param(10, marks=pytest.mark.long), pytest.param(11, marks=pytest.mark.long)]
)
def test_a_hair_moves_the_load_little(seed):
    case = laboratory_beam(seed)
    assert solve_cracking(with_hair(case), bare=False).factor == approx(
        solve_cracking(case, bare=False).factor, rel=0.05
    )


def test_a_plate_that_comes_off_early_is_the_failure_even_if_the_bare_beam_would_carry_more():
    result = solve_cracking(BEAM.with_values({"bond": {"shear_strength": 0.3, "shear_toughness": 0.01}}))
    assert result.mode.endswith("debonding") and result.factor < 0.8 * result.unplated_factor
    assert "below-bare-beam" in codes(result.warnings)
    assert result.step < solve_cracking(BEAM, bare=False).step / 2, "so low a load needs finer steps"


@pytest.mark.parametrize("cover", [25, 40, 70, 120])
def test_the_largest_real_beam_fits_in_memory_with_few_rows(cover):
    case = tee(30e3, 2000, cover, **{"plate.end_distance": [900, 1000]})
    assert memory_needed(case) < limits.CRACKING_BYTES
    lines = cells.rows(case, cells.default_cell(case)).lines
    assert len(lines) <= 20 and np.diff(lines).min() > 10
    assert {cover, 2000 - 160, 2000} <= set(lines.round(6))


def test_a_model_that_is_too_large_is_refused_before_it_is_meshed_with_a_cell_that_fits(monkeypatch):
    monkeypatch.delattr("fem.cracking.layout.build_grid")
    case = tee(30e3, 2000, 70)
    with pytest.raises(SolveError) as refusal:
        solve_cracking(case, cell=2)
    fits = float(re.search(r"--cell ([\d.]+)", str(refusal.value))[1])
    assert memory_needed(case, fits) <= limits.CRACKING_BYTES < memory_needed(case, fits - 0.1)
    with pytest.raises(InputError, match="cell"):
        solve_cracking(BEAM, cell=-1)


def test_the_estimate_of_the_memory_is_a_little_above_what_is_taken():
    solve_cracking(BEAM, cell=30, bare=False)  # loads the libraries
    tracemalloc.start()
    solve_cracking(BEAM, cell=10, step=0.3, bare=False)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < memory_needed(BEAM, 10) < 3 * peak


def test_the_large_cells_and_long_steps_of_a_bare_beam_give_the_load_of_the_plain_ones(monkeypatch):
    case = tee(5000, 500, 40, **{"plate.width": 0})
    fast = solve_cracking(case)
    monkeypatch.setattr(path, "PLATEAU_STRIDE", 1)
    plain = solve_cracking(case, cell=40 / 3)
    assert fast.cells < plain.cells / 3 and fast.factor == approx(plain.factor, rel=0.02)


@pytest.mark.long
def test_the_few_rows_and_long_steps_of_a_large_beam_move_its_load_by_no_more_than_its_note_says(monkeypatch):
    case = tee(6000, 700, 60)
    graded = solve_cracking(case, bare=False)
    monkeypatch.setattr(cells, "LARGE_BEAM_WEB_ROWS", 100)
    monkeypatch.setattr(path, "DEBOND_STRIDE", 1)
    even = solve_cracking(case, bare=False)
    assert graded.cells < 0.8 * even.cells and graded.factor == approx(even.factor, rel=notes.LARGE_BEAM_SPREAD)
    assert "large-beam" in codes(graded.warnings)


@pytest.mark.long
def test_a_split_cover_does_not_stay_wedged_to_a_large_beam(monkeypatch):
    """The longer a beam is, the less shear its plate needs, so even a little wedging would hold it on."""
    case = tee(20e3, 1500, 70, **{"beam.bars.0.area": 8040, "beam.bars.0.diameter": 32})
    parted = solve_cracking(case, cell=70, bare=False)
    monkeypatch.setattr(Interlock, "PARTED", np.inf)
    wedged = solve_cracking(case, cell=70, bare=False)
    assert wedged.factor > 1.15 * parted.factor
