"""`bondline identify`, on noisy records from a plain integration of the bond, which shares no code with the fit."""

import tomllib

import numpy as np
import pytest
from matplotlib.figure import Figure
from support import example

import comparisons
from bondline import InputError, dump_case
from bondline.beam.strength import ShearCurve
from bondline.notes import codes
from comparisons import LoadCurve, Overlay, plots

DUCTILE = ShearCurve((0, 0.03, 0.8, 1.4), (0, 18, 18, 0))
TRIANGLE = ShearCurve((0, 0.04, 0.15), (0, 20, 0))
LONG_TAIL = ShearCurve((0, 0.04, 0.12, 0.5), (0, 5, 2, 0))
HARDENING = ShearCurve((0, 0.02, 0.5, 0.6), (0, 10, 20, 0))
PLATE, BLOCK = 165e3 * 50 * 1.4, 205e3 * 100 * 30


def joint(length=400, values=None):
    steel = {
        "span": length + 100,
        "section": {"shape": "rectangle", "width": 100, "depth": 30},
        "material": {"E": 205e3, "nu": 0.3},
    }
    plate = {"plate.width": 50, "plate.thickness": 1.4, "plate.end_distance": 50}
    adhesive = {"thickness": 1, "material": {"E": 1750, "nu": 0.35}}
    return example("pull-test", {"beam": steel, "adhesive": adhesive, **plate, **(values or {})})


def record(law, length=400, gauges=20, until=1.15, noise=1.0, count=60):
    """March from the free end for many slips there. Return the load, the slip, the gauges' x and their strains."""
    slip = np.unique(np.concatenate([np.geomspace(1e-24, law.slip[1], 2500), np.linspace(0, law.slip[-1], 300)]))
    force, forces, step = np.zeros(len(slip)), [], length / 1000
    for _ in range(1000):
        forces.append(force)
        half = slip + step / 2 * force * (1 / PLATE + 1 / BLOCK)
        force = force + step * 50 * np.interp(half, *law)
        slip = half + step / 2 * force * (1 / PLATE + 1 / BLOCK)
    rising = slice(slip.argmax() + 1)
    slips = np.linspace(0, min(until * law.slip[-1], slip.max()), count)
    x = length - (np.arange(gauges) + 0.5) * length / 20
    load = np.interp(slips, slip[rising], force[rising])
    strains = np.transpose([np.interp(slips, slip[rising], forces[round(at / step)][rising]) for at in x]) / PLATE
    random = np.random.default_rng(1)
    load = load + random.normal(0, 0.002 * noise * load.max(), count)
    slips = slips + random.normal(0, 0.003 * noise * slips.max(), count)
    return load, slips, x, strains * random.normal(1, 0.01 * noise, strains.shape)


def curve(load, slip, *_):
    return LoadCurve("curve", load, slip=slip)


def levels(load, _, x, strains):
    return [Overlay("gauges", x, strain=strain, load=each) for each, strain in zip(load, strains, strict=True)]


def found(data, length=400):
    return comparisons.identify(joint(length), data, with_fe=False)


def as_text(load, slip, x, strains):
    header = ",".join(["Load (kN),Slip (mm)", *(f"SG{k} ({at:g} mm) [µε]" for k, at in enumerate(x, 1))])
    rows = np.column_stack([load / 1e3, slip, strains * 1e6])
    return "\n".join([header, *(",".join(f"{value:.4f}" for value in row) for row in rows)])


def test_a_log_gives_a_law_that_predicts_shorter_joints(cli, tmp_path):
    (tmp_path / "joint.toml").write_text(dump_case(joint(values={"bond": {"shear_strength": 5, "shear_toughness": 1}})))
    (tmp_path / "log.csv").write_text(as_text(*record(DUCTILE, gauges=10)), "utf-8")
    status, out, err = cli("identify", "joint.toml", "--overlay", "log.csv")
    assert (status, err) == (0, "") and "no measured one" in " ".join(out.split())
    bond = tomllib.loads(out[out.index("[bond]") : out.index("Report and")])["bond"]
    assert bond["slip"] == pytest.approx(DUCTILE.slip, rel=0.05) and bond["shear"] == pytest.approx(
        DUCTILE.shear, rel=0.02
    )
    assert tomllib.loads((tmp_path / "joint-identify" / "bond.toml").read_text())["bond"] == bond
    page = (tmp_path / "joint-identify" / "report.html").read_text("utf-8")
    assert 'id="bond-law"' in page and "FE with the law" in page
    # The true law gives these loads by shear lag, in a separate program.
    for length, load in ((150, 134012), (60, 54000)):
        assert comparisons.failure(joint(length, {"bond": bond})).load == pytest.approx(load, rel=0.02)


@pytest.mark.parametrize("law", [TRIANGLE, LONG_TAIL, HARDENING], ids=["triangle", "long tail", "hardening"])
@pytest.mark.parametrize("data", [curve, levels])
def test_each_shape_is_found_from_the_slip_or_from_a_few_gauges(law, data):
    result = found(data(*record(law, gauges=5, count=40)))
    assert result.toughness == pytest.approx(law.toughness, rel=0.02)
    assert result.strength == pytest.approx(law.strength, rel=0.06)
    assert len(result.law.slip) <= len(law.slip) + 1 and result.warnings == ()


def test_offsets_signs_unloading_and_the_break_do_not_change_the_law():
    load, slip, x, strains = record(DUCTILE, gauges=8)
    share = np.abs(np.linspace(-0.9, 0.9, 19))

    def with_cycle(values, unloaded, broken):
        return np.concatenate([values[:25], unloaded, values[25:], broken])

    load = with_cycle(load, load[24] * share, load[-1] * np.array([0.8, 0.55, 0.3, 0]))
    slip = with_cycle(slip, slip[24] * (0.4 + 0.6 * share), slip[-1] + np.array([0.05, 0.1, 0.3, 2]))
    strains = with_cycle(strains, np.outer(share, strains[24]), np.zeros((4, 8)))
    for data in (curve(-load, 12.5 - slip), levels(load, slip, x, strains + 4e-4 * np.cos(x))):
        result = found(data)
        assert (result.toughness, result.strength) == pytest.approx((DUCTILE.toughness, 18), rel=0.03)
        assert "unloading" in codes(result.warnings) and set(codes(result.warnings)) <= {"unloading", "not-zeroed"}


def test_sensors_may_be_zeroed_under_a_seating_load():
    load, slip, x, strains = record(TRIANGLE, gauges=4, count=30)
    seated = load[2:], slip[2:] - slip[2], x, strains[2:] - strains[2]
    result = found([curve(*seated), *levels(*seated)])
    assert seated[0][0] > 0.15 * load.max() and result.warnings == ()
    assert result.law.slip == pytest.approx(TRIANGLE.slip, rel=0.05) and result.strength == pytest.approx(20, rel=0.02)


def test_a_single_gauge_is_not_trusted():
    assert "unsure-law" in codes(found(levels(*record(LONG_TAIL, gauges=1, count=20))).warnings)


def test_a_record_that_stops_early_gives_only_what_it_shows():
    result = found(curve(*record(DUCTILE, until=0.4)))
    assert codes(result.warnings) == ["record-stops-early"] and not result.to_dict()["whole_law"]
    assert 1 < result.toughness / (18 * (0.56 - 0.015)) < 1.06


@pytest.mark.parametrize(
    ("until", "notes"), [(0.5, ["record-stops-early", "joint-too-short"]), (1, ["joint-too-short"])]
)
def test_a_short_joint_shows_the_whole_law_only_if_its_fall_is_recorded(until, notes):
    result = found(curve(*record(DUCTILE, 60, until=until)), 60)
    assert codes(result.warnings) == notes and result.strength == pytest.approx(18, rel=0.02)
    assert (result.toughness == pytest.approx(DUCTILE.toughness, rel=0.02)) == (until == 1)


def test_a_load_in_the_wrong_unit_is_noticed():
    load, slip, *_ = record(TRIANGLE, count=15)
    assert codes(found(curve(load / 1000, slip)).warnings)[0] == "unlikely-value"


def test_a_dead_gauge_is_left_out_and_a_wrong_modulus_is_noticed():
    load, slip, x, strains = record(DUCTILE, gauges=8, count=25)
    result = found(levels(load, slip, x, np.where(x == 350, 0, strains)))
    assert codes(result.warnings) == ["faulty-gauge"] and "x = 350 mm" in result.warnings[0]
    assert result.toughness == pytest.approx(DUCTILE.toughness, rel=0.02)
    assert "poor-fit" in codes(found([curve(load, slip), *levels(load, slip, x, 0.7 * strains)]).warnings)


def test_the_result_as_data_in_a_notebook_and_on_the_callers_axes():
    data = record(TRIANGLE, gauges=4, count=20)
    result = found([curve(*data), *levels(*data)])
    given = result.to_dict()
    assert given["toughness"] == pytest.approx(
        np.sum(np.diff(given["law"]["slip"]) * np.convolve(given["law"]["shear"], [0.5, 0.5], "valid"))
    )
    assert given["strength"] == max(given["law"]["shear"]) and result.case.bond.curve == result.law
    assert "<table" in result._repr_html_() and len(repr(result)) < 200
    assert all(
        plot(result, ax=Figure().subplots()).lines for plot in (plots.bond_law, plots.pull_curve, plots.pull_strains)
    )


LOAD, SLIP, X, STRAINS = (
    np.linspace(0, 1e4, 8),
    np.linspace(0, 0.1, 8),
    np.array([300.0, 390]),
    np.outer(range(8), [1e-5, 1e-4]),
)


@pytest.mark.parametrize(
    ("case", "data", "words"),
    [
        (example("steel-girder"), curve(LOAD, SLIP), "loads.pull"),
        (joint(values={"adhesive.gaps": [{"start": 100, "end": 120}]}), curve(LOAD, SLIP), "adhesive.gaps"),
        (joint(), curve(LOAD[:3], SLIP[:3]), "at least 6 readings"),
        (joint(), curve(LOAD, 0 * SLIP), "do not change"),
        (joint(), LoadCurve("machine", LOAD, SLIP, stroke=True), "slip=NAME"),
        (joint(), LoadCurve("free end", LOAD, slip=SLIP, x=0), "loaded end"),
        (joint(), levels(LOAD, SLIP, 400 - X, STRAINS), "--overlay-flip x"),
        (joint(), levels(LOAD, SLIP, X + 200, STRAINS), "--overlay-origin"),
        (joint(), levels(LOAD, SLIP, X, 10 * STRAINS), "check the units"),
        (joint(), Overlay("gauges", X, strain=STRAINS[-1]), "--overlay-loads"),
    ],
)
def test_refusals_name_their_cause(case, data, words):
    with pytest.raises(InputError, match=words):
        comparisons.identify(case, data)
