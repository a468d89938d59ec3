"""The two promises: programs written against a release keep working, and what it stored keeps opening."""

import csv
import json
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from surface import HEATED, STORED, STORED_SINCE_0_2, beam, surface

import analytic
import bondline
import comparisons
import fem
from meshes.fields import FieldMesh

HERE = Path(__file__).parent
RELEASES = ("0.1.0", "0.2.0", "0.3.0")
every_release = pytest.mark.parametrize("stored", RELEASES, indirect=True)


def test_every_public_name_flag_key_and_column_is_still_there(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    promised = {name for release in RELEASES for name in json.loads((HERE / f"{release}.json").read_text())}
    assert promised - set(surface()) == set()


@pytest.fixture
def stored(cli, tmp_path, request):
    with zipfile.ZipFile(HERE / f"{getattr(request, 'param', RELEASES[0])}.zip") as archive:
        archive.extractall(tmp_path)
    return tmp_path


def rows(folder):
    return list(csv.DictReader((folder / "results.csv").read_text(encoding="utf-8").splitlines()))


@every_release
def test_a_stored_case_reads_and_writes_the_same(stored):
    assert bondline.load_case("beam.toml") == beam()
    assert bondline.dump_case(beam()) == (stored / "beam.toml").read_text(encoding="utf-8")


@every_release
def test_stored_results_open_and_are_known_as_ours(cli, stored):
    before = json.loads((stored / "compared" / "results.json").read_text())
    assert bondline.Case.from_dict(before["case"]) == beam()
    assert FieldMesh.read(stored / "fields.vtu").regions == ("beam", "plate", "adhesive")
    assert cli(*STORED["fields.vtu"].split()).status == 0
    after = cli(*STORED["compared"].split(), "--json").json
    assert after["models"]["kerboua"]["shear"] == pytest.approx(before["models"]["kerboua"]["shear"])


HEATED_OPTIONS = {"vary": {"loads.temperature_change": [0, 50, 25]}, "models": ["smith-teng-2001", "calibrated"]}


def assert_is_up_to_date(row):
    case = beam().with_values({"loads.temperature_change": float(row["loads.temperature_change"])})
    peaks = fem.solve(case).mid_adhesive
    for name in ("fe", "fe.left"):
        assert float(row[f"{name}.peak_shear"]) == pytest.approx(peaks.peak_shear, rel=0.01)
    assert float(row["fe.right.peak_peel"]) == pytest.approx(peaks.peak_peel, rel=0.01)
    fitted = analytic.calibrated(case).peak_peel
    assert (float(row["calibrated.peak_peel"] or 0) or None) == pytest.approx(fitted)


@pytest.mark.parametrize(("name", "heated"), [("finished", 2), ("stopped", 1)])
def test_a_stored_sweep_goes_on_and_solves_its_heated_cases_again(cli, stored, name, heated):
    before = rows(stored / "finished")
    run = cli(*HEATED.split(), "--out", name)
    after = rows(stored / name)
    assert run.status == 0 and [row["status"] for row in after] == ["ok"] * 3
    assert list(after[0])[: len(before[0])] == list(before[0])
    assert after[0]["fe.peak_shear"] == before[0]["fe.peak_shear"]  # kept, to the last digit
    assert [row["fe.solved_by"] for row in after] == ["0.1.0", bondline.__version__, bondline.__version__]
    assert "cases: 1 of 3" in run.err and f"temperature change were solved again: {heated} of them" in run.err
    for row in after:
        assert_is_up_to_date(row)
    again = cli(*HEATED.split(), "--out", name).err
    assert "cases: 3 of 3" in again and "solved again" not in again and "1 of its cases were kept" in again
    assert rows(stored / name) == after


def test_a_stored_sweep_can_be_stopped_while_it_is_brought_up_to_date(stored):
    def stop(done, _):
        if done == 2:
            raise KeyboardInterrupt

    old, options = rows(stored / "finished"), HEATED_OPTIONS | {"tolerance": 0.01, "out": "finished", "report": False}
    with pytest.raises(KeyboardInterrupt):
        comparisons.sweep(beam(), **options, jobs=1, progress=stop)
    assert rows(stored / "finished") == old
    assert "solved again: 2 of them" in comparisons.sweep(beam(), **options).warnings[0]
    for row in rows(stored / "finished"):
        assert_is_up_to_date(row)


def test_a_stored_sweep_gains_the_new_default_models_and_drops_what_is_now_modelled_otherwise(stored):
    with closing(sqlite3.connect(stored / "finished" / "sweep.sqlite")) as database, database:
        database.execute("UPDATE sweep SET settings = json_set(settings, '$.identity.models', NULL)")
        database.execute("""UPDATE cases SET results = json_set(results, '$."smith-teng-2001.peak_peel"', 1.0)""")
    result = comparisons.sweep(beam(), HEATED_OPTIONS["vary"], tolerance=0.01, out="finished", report=False)
    assert "modelled in another way were solved again: 1 of them" in result.warnings[1]
    for row in result.rows():
        assert row["fe.solved_by"] == bondline.__version__ and all(
            row[f"{name}.peak_shear"] for name in analytic.MODELS
        )


@pytest.mark.parametrize("stored", RELEASES[1:], indirect=True)
def test_sweeps_of_stresses_go_on_and_keep_their_numbers(cli, stored):
    for name in ("lab-beam.toml", "composite.toml"):
        assert bondline.load_case(name) == bondline.Case.from_dict(bondline.load_case(name).to_dict())
    commands = {name: STORED_SINCE_0_2[name] for name in ("own", "loads")} | {"stopped": f"{HEATED} --out stopped"}
    for name, command in commands.items():
        before = rows(stored / name.replace("stopped", "finished"))
        assert cli(*command.split()).status == 0
        after = rows(stored / name)
        assert list(after[0])[: len(before[0])] == list(before[0])
        assert [row["fe.peak_shear"] for row in after[:2]] == [row["fe.peak_shear"] for row in before[:2]]
        assert [row["status"] for row in after] == ["ok"] * len(before)
