"""The published values, and the findings about them."""

import re

import pytest

import analytic
import comparisons
from comparisons.studies.reproduce.catalogue import PAPERS, load_paper
from comparisons.studies.reproduce.checks import CORRECTED, NOT_REPRODUCED, QUOTED, REPRODUCED, agrees
from comparisons.studies.reproduce.solving import case_of


def tables(paper):
    return comparisons.reproduce(paper, figures=False).papers[paper].tables


def pairs(table):
    """Our shear and peel, and their verdicts, by entry."""
    both = zip(table.checks[::2], table.checks[1::2], strict=True)
    return {shear.label: ((shear.ours, peel.ours), {shear.verdict, peel.verdict}) for shear, peel in both}


def printed(*values, digit=1e-3):
    return pytest.approx(values, abs=digit)


def test_hao_table_2():
    assert pairs(tables("hao-2012")[0]) == {
        "present method": (printed(1.629, 0.942), {NOT_REPRODUCED}),
        "Tounsi (2006)": (printed(1.480, 0.864), {NOT_REPRODUCED}),
        "Hao et al. (2010)": (printed(2.760, 1.495), {REPRODUCED}),
        "Smith and Teng (2001)": (printed(2.740, 1.484), {REPRODUCED}),
        "Tounsi et al. (2009)": (printed(1.617, 0.936), {NOT_REPRODUCED}),
    }
    stiffer = case_of(load_paper("hao-2012"), {"beam.material": {"E": 30000, "G": 18400}})
    assert analytic.solve(stiffer, "hao-2012").peak_shear == pytest.approx(1.817, rel=0.005)


def test_daouadji_table_3():
    concrete, steel, aluminium = tables("daouadji-2016")
    found = pairs(concrete)
    assert found.pop("present model, GFRP") == (printed(1.218, 0.915), {NOT_REPRODUCED, CORRECTED})
    assert found.pop("Smith and Teng (2001), aluminium")[1] == {NOT_REPRODUCED}
    for label, (_, verdicts) in found.items():
        assert verdicts == {QUOTED if label.startswith(("Yang", "Hassaine")) else CORRECTED}, label
    assert found["Tounsi et al. (2009), steel"][0] == printed(2.294, 1.261)
    assert found["Smith and Teng (2001), steel"][0] == printed(3.696, 1.713, digit=5e-4)
    assert {check.verdict for check in steel.checks} == {NOT_REPRODUCED, QUOTED}
    assert {check.verdict for check in aluminium.checks} == {QUOTED}


@pytest.mark.parametrize(("number", "count"), [(3, 32), (4, 24), (6, 32)])
def test_chergui_tables_3_4_and_6(number, count):
    table = tables("chergui-2019")[number - 2]
    assert [check.verdict for check in table.checks] == [CORRECTED] * count
    assert max(abs(check.difference) for check in table.checks) < 5e-4  # with 49.5 GPa
    assert 0.005 < table.without["C"] < 0.012  # with the printed modulus
    assert all(check.uncorrected > 0 > check.printed for check in table.checks)  # the sign of the prestress


def test_chergui_tables_2_and_5():
    second, _, _, fifth, _ = tables("chergui-2019")
    found = pairs(second) | pairs(fifth)
    assert found["present, formula"] == (printed(1.5887, 1.1079, digit=3e-4), {CORRECTED})
    assert found["Smith and Teng (2001)"] == (printed(1.6931, 1.1678, digit=3e-4), {CORRECTED})
    assert found["Tounsi et al. (2009)"][1] == {NOT_REPRODUCED}
    assert found["formula, x = 50, φ = 0"][0] == pytest.approx((-1.476, 0.166), rel=0.006)
    converged = {  # by NGSolve
        "present, ABAQUS": (1.336, 1.359),
        "ABAQUS, peak, φ = 0": (-16.77, -20.40),
        "ABAQUS, peak, φ = 0.3": (-15.60, -18.39),
        "ABAQUS, x = 50, φ = 0": (-2.039, 0.251),
        "ABAQUS, x = 100, φ = 0": (-0.283, 0.036),
    }
    for label, values in converged.items():
        assert found[label][0] == pytest.approx(values, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("change", [{"beam.damage": 0.3}, {"plate.end_distance": 300}])
def test_cherguis_trends_follow_from_the_sign_of_the_prestress(change):
    for prestress, rises in ((-1e5, False), (1e5, True)):
        case = case_of(load_paper("chergui-2019"), {"beam.span": 3000, "plate.prestress": prestress})
        before, after = (
            abs(analytic.solve(each, "chergui-2019").peak_shear) for each in (case, case.with_values(change))
        )
        assert (after > before) == rises


def test_brahim_and_kerboua():
    (reduction,) = tables("brahim-2025")[0].checks
    assert (reduction.ours, reduction.verdict) == (pytest.approx(100 * (1 - 5.504 / 9.734), abs=0.03), REPRODUCED)
    assert list(pairs(tables("kerboua")[0]).values()) == [
        (printed(2.74, 1.48, digit=5e-3), {REPRODUCED}),
        (printed(8.44, 4.47, digit=5e-3), {REPRODUCED}),
        (printed(4.16, 2.36, digit=5e-3), {NOT_REPRODUCED}),
    ]


def test_the_verdict_follows_the_stated_tolerance():
    assert [agrees(value, "2.000", "kerboua") for value in (2.009, 2.011, -2.0)] == [True, False, False]
    assert [agrees(value, "2.000", "fe") for value in (2.09, 2.11)] == [True, False]


@pytest.mark.long
def test_the_command_redraws_every_figure(cli, tmp_path):
    run = cli("reproduce", "--json", "--out", "all")
    counts = {name: len(paper["figures"]) for name, paper in run.json["papers"].items()}
    assert counts == dict(zip(PAPERS, (10, 8, 4, 5, 5), strict=True))
    for figure in (figure for paper in run.json["papers"].values() for figure in paper["figures"]):
        for line in figure["lines"]:
            assert all(
                None not in values and any(values) for side in ("formula", "fe") for values in line[side].values()
            )
    assert (tmp_path / "all" / "report.html").read_text(encoding="utf-8").count("<svg") == 33
    assert "43 of 43" in run.err


def test_the_report_has_a_readers_words_and_the_data_keep_their_names(tmp_path):
    result = comparisons.reproduce("chergui")
    result.save(tmp_path)
    drawn = re.findall(r">([^<]*)</t(?:ext|d)>", (tmp_path / "report.html").read_text(encoding="utf-8"))
    assert {"Smith and Teng (2001)", "Fibre angle (°)", "FE, +50 kN", "Formula, +50 kN"} <= set(drawn)
    assert not [text for text in drawn if re.search(r"φ|_|-20\d\d", text)]
    assert result.to_dict()["papers"]["chergui-2019"]["figures"][0]["lines"][0]["label"] == "chergui-2019"
