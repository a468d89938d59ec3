"""Uses all that a release made public, and lists what it meets: names, arguments, flags, JSON keys, CSV columns.

It runs on each release too. There, `python surface.py FOLDER` writes the record, VERSION.json and VERSION.zip:

    git worktree add ../released 8b5a4eb    # 0.3.0; 0.2.0 is fc80bf5, and 0.1.0 is 8adee65
    PYTHONPATH=../released python tests/promises/surface.py tests/promises
"""

import contextlib
import inspect
import io
import json
import re
import shlex
import sys
import tempfile
import zipfile
from pathlib import Path

from matplotlib.figure import Figure

import analytic
import bondline as bl
import comparisons
import fem
import meshes
from comparisons import plots
from comparisons.cli import main

HEATED = "sweep beam.toml --vary loads.temperature_change=0,50,25 --models smith-teng-2001,calibrated --tolerance 0.01"
STORED = {
    "compared": "compare beam.toml --no-fe --models kerboua --at 1,5 --out compared",
    "finished": f"{HEATED} --jobs 1 --out finished",
    "fields.vtu": "export beam.toml --to fields.vtu --element Q4 --size 8",
}
COMMANDS = [
    "compare beam.toml --set loads.udl=40 --at 1,5 --tolerance 0.01 --overlay data.csv --overlay-origin 0"
    " --overlay-columns x=1,shear=2,peel=3 --overlay-flip none --json --out a --figures svg",
    "compare beam.toml --element Q4 --size 2 --models kerboua --json",
    "compare beam.toml --no-fe --json",
    "converge beam.toml --by size --element Q8 --size 1 --levels 3 --at 10 --json",
    "converge beam.toml --orders 2,3,4 --json",
    "converge beam.toml --element Q4 --sizes 1,0.5,0.25 --json",
    "debond beam.toml --lengths 10 --end left --toughness 0.5 --tolerance 0.01 --json",
    "sweep beam.toml --vary plate.thickness=1:4 --samples 2 --seed 1 --tolerance 0.01 --jobs 1 --json --out b",
    "sweep beam.toml --rows rows.csv --no-fe --json --out c",
    "reproduce kerboua --json",
    "accuracy-map --beams 8 --seed 7 --jobs 1 --json --out d",
]
ATTRIBUTES = {
    "profile": "shear peel plate_force deflection peak_shear peak_peel peak_shear_at peak_peel_at midspan_deflection"
    " midspan_plate_force notes",
    "solution": "converged estimated_error dofs warnings load_shares mid_adhesive beam_adhesive adhesive_plate element",
    "peaks": "peak_shear peak_peel notes",
    "mesh": "points cells regions boundaries",
    "comparison": "case x fe models calibrated overlays warnings scores",
    "overlay": "name x shear peel notes",
    "convergence": "quantities singular_exponents levels warnings",
    "debond": "end length energy_release_rate estimated_error beam_theory faces_overlap load_factor warnings",
    "sweep": "folder case keys models count failed warnings",
    "reproduction": "papers",
}

# What 0.2.0 added.
SINCE_0_2 = bl.__version__ != "0.1.0"
OWN = "sweep lab-beam.toml --vary plate.thickness=1,2 --model mine.py --models high-order --tolerance 0.01 --jobs 1"
STORED_SINCE_0_2 = {
    "lab-beam.toml": "new lab-beam",
    "composite.toml": "new composite",
    "mine.py": "new model",
    "own": f"{OWN} --out own",
    "loads": "sweep beam.toml --vary loads.udl=10:65:12 --models kerboua --tolerance 0.01 --jobs 1 --out loads",
}
COMMANDS_SINCE_0_2 = [
    "compare lab-beam.toml --model mine.py --end right --at 5 --overlay gauges.csv --overlay-zero unloaded"
    " --tolerance 0.01 --json --out f --tables csv,tex",
    "compare cantilever.toml --at 5 --tolerance 0.01 --json",
    "compare beam.toml --3d --models kerboua --at 5 --json --out g",
    "debond lab-beam.toml --lengths 10 --tolerance 0.01 --json",
    f"{OWN} --json --out h",
    "accuracy-map --model mine.py --beams 8 --seed 7 --jobs 1 --json --out i",
]
ATTRIBUTES_SINCE_0_2 = {
    "profile": "plate_strain tip_deflection ends governing_end",
    "solution": "principal fields",
    "comparison": "end fe3d checks save to_dict",
    "overlay": "strain plate_force deflection load",
    "convergence": "save to_dict",
    "debond": "save to_dict",
    "sweep": "rows to_dict",
}

# What 0.3.0 added.
SINCE_0_3 = bl.__version__ not in ("0.1.0", "0.2.0")
PULLS = "sweep pull-test.toml --failure --rows pulls.csv --jobs 1"
BEAMS = "sweep reinforced-beam.toml --failure --vary beam.stirrups.spacing=100,400 --jobs 1"
STORED_SINCE_0_3 = {
    "pull-test.toml": "new pull-test",
    "reinforced-beam.toml": "new reinforced-beam",
    "steel-girder.toml": "new steel-girder",
    "pulls": f"{PULLS} --out pulls",
    "beams": f"{BEAMS} --out beams",
    "formulas": f"{BEAMS} --no-fe --out formulas",
    "pulled": "failure pull-test.toml --out pulled",
}
COMMANDS_SINCE_0_3 = {
    "cracking": "failure reinforced-beam.toml --overlay curve.csv --set test.failure_load=1e5 --cell 15 --json --out j",
    "girder": "failure steel-girder.toml --tolerance 0.05 --vary loads.temperature_change=0,20 --json --out k",
    "pull": "failure pull-test.toml --set test.failure_load=2e4 --json",
    "converge": "converge pull-test.toml --failure --json",
    "pulls": f"{PULLS} --json --out l",
    "beams": f"{BEAMS} --json --out m",
}
ATTRIBUTES_SINCE_0_3 = {
    "failure": "case analysis factor load mode fe models toughness warnings test_ratio ratio unplated_load gain"
    " situations save to_dict",
    "analysis": "analysis factor load mode first_damage events path failure_step estimated_error bond unplated_factor"
    " assumptions warnings profile fields",
    "event": "name factor step x beyond_model",
    "path": "factor deflection slip",
    "bond": "shear_strength tensile_strength shear_toughness tensile_toughness sources",
    "capacity": "load mode notes outside",
}


def run(command):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()) as err:
        status = main(shlex.split(command))
    assert status == 0, err.getvalue()
    return out.getvalue()


def beam():
    return bl.Case(
        title="Stored by 0.1.0",
        beam=bl.Beam(span="3 m", section=bl.Rectangle(width=200, depth=300), material={"E": 3e4, "nu": 0.2}),
        adhesive=bl.Adhesive(thickness=2, material=bl.Isotropic(E=2000, nu=0.35)),
        plate=bl.Plate(width=200, thickness=4, end_distance=50, material={"E": 1e5, "nu": 0.3, "alpha": 2e-6}),
        loads=bl.Loads(udl=50),
    ).with_values({"beam.material.alpha": 12e-6})


def keys(data, path=""):
    if isinstance(data, dict):
        return {found for key, item in data.items() for found in keys(item, f"{path}.{key}")}
    return {found for item in data for found in keys(item, path)} or {path} if isinstance(data, list) else {path}


def signatures():
    """Each public name, with the place of each argument that has one and the name of each that has none."""
    for package in (bl, analytic, meshes, fem, comparisons, plots):
        for name in package.__all__:
            yield f"{package.__name__}.{name}"
            value = getattr(package, name)
            if hasattr(value, "model_fields"):
                yield from (f"{package.__name__}.{name}({key}: keyword)" for key in value.model_fields)
            elif callable(value) and not (isinstance(value, type) and issubclass(value, Exception)):
                for place, each in enumerate(inspect.signature(value).parameters.values()):
                    by = "keyword" if each.kind is each.KEYWORD_ONLY else place
                    yield f"{package.__name__}.{name}({each.name}: {by})"


def from_python():
    Path("beam.toml").write_text(bl.dump_case(beam()), encoding="utf-8")
    case = bl.load_case("beam.toml", {"plate.end_distance": 300})
    assert bl.Case.from_dict(case.to_dict()) == case
    result = comparisons.compare(case, overlays=[comparisons.Overlay("gauges", x=[5, 20], shear=[2.0, 1.5])])
    objects = {
        "profile": analytic.solve(case, "coupled-exact", c1=1 / 4, c2=5 / 12),
        "solution": fem.solve(case, tolerance=0.01),
        "peaks": analytic.calibrated(case),
        "mesh": meshes.build(case),
        "comparison": result,
        "overlay": comparisons.read_overlay("data.csv", columns={"x": "1"}, origin=0, flip=["peel"]),
        "convergence": comparisons.converge(case, element="Q4", levels=3),
        "debond": comparisons.debond(case, [10], tolerance=0.01),
        "sweep": comparisons.sweep(case, {"plate.thickness": [2]}, out="e", with_fe=False, report=False),
        "reproduction": comparisons.reproduce("kerboua", figures=False),
    }
    for name in ("contours", "deflection", "mesh", "paths", "plate_force", "section", "sketch", "stress"):
        getattr(plots, name)(case if name in ("sketch", "section") else result, ax=Figure().subplots())
    comparisons.export(case, "beam.inp")
    yield from (f"model {name}" for name in analytic.MODELS)
    yield from (f"element {name}" for name in fem.ELEMENTS)
    yield from (f"array {name}" for name in objects["solution"].to_pyvista().array_names)
    yield from (f"score.{name}" for name in vars(result.scores["hao-2012"]["peel"]))
    for kind, value in objects.items():
        names = f"{ATTRIBUTES[kind]} {ATTRIBUTES_SINCE_0_2.get(kind, '')}".split()
        yield from (f"{kind}.{name}" for name in names if hasattr(value, name))


def from_the_command_line():
    for name in ("new", "compare", "converge", "sweep", "debond", "reproduce", "view", "export", "accuracy-map"):
        yield from (f"{name} {flag}" for flag in re.findall(r"--[a-z][a-z-]*[a-z]", run(f"{name} --help")))
    for name in ("cfrp-combined", "cfrp-udl", "gfrp-udl", "ipe300-cfrp", "steel-plate-four-point"):
        run(f"new {name}")
    for command in COMMANDS:
        yield from keys(json.loads(run(command)), f"{command.split()[0]} JSON ")
    for file in ("a/profiles.csv", "b/results.csv"):
        yield from columns(file)
    yield from (f"file {path.name}" for path in Path("a").iterdir())


def since_0_2():
    for name in ("lab-beam", "cast-iron", "composite", "cantilever", "continuous", "graded", "model"):
        run(f"new {name}")
    Path("gauges.csv").write_text("x (mm),load (kN),strain (µε)\n20,10,11\n60,10,16\n20,20,21\n60,20,32\n", "utf-8")
    for command in COMMANDS_SINCE_0_2:
        yield from keys(json.loads(run(command)), f"{command.split()[0]} JSON ")
    for file in ("f/profiles.csv", "g/profiles.csv", "h/results.csv"):
        yield from columns(file)
    yield from (f"file {folder}/{path.name}" for folder in "fgh" for path in Path(folder).iterdir())
    joint, solid = analytic.Joint.of(beam()), fem.solve_3d(beam(), tolerance=0.05)
    yield from (f"joint.{name}" for name in dir(joint) if not name.startswith("_"))
    yield from (f"solid.{name}" for name in dir(solid) if not name.startswith("_"))
    grid = solid.to_pyvista()
    for name in ("stress", "strain"):
        array = grid.GetPointData().GetArray(name)
        yield from (f"solid {name} column {k}: {array.GetComponentName(k)}" for k in range(6))


def columns(file):
    header = Path(file).read_text(encoding="utf-8").splitlines()[0]
    return [f"{file} {column}" for column in header.split(",")]


def since_0_3():
    for name in ("pull-test", "reinforced-beam", "steel-girder", "bridge-girder"):
        run(f"new {name}")
    Path("curve.csv").write_text("load (kN),deflection (mm)\n0,0\n20,1\n40,2.5\n60,4.5\n80,7\n")
    Path("pulls.csv").write_text("plate.thickness,test.failure_load\n1,20000\n1.4,24000\n2,27000\n")
    yield from (f"failure {flag}" for flag in re.findall(r"--[a-z][a-z-]*[a-z]", run("failure --help")))
    for name, command in COMMANDS_SINCE_0_3.items():
        yield from keys(json.loads(run(command)), f"{command.split()[0]} {name} JSON ")
    for file in ("j/path.csv", "j/profiles.csv", "k/path.csv", "k/profiles.csv", "l/results.csv", "m/results.csv"):
        yield from columns(file)
    files = [path for folder in "jklm" for path in Path(folder).iterdir() if path.suffix != ".vtu"]
    yield from (f"file {path.as_posix()}" for path in files)
    study = comparisons.failure(bl.load_case("pull-test.toml"))
    objects = {
        "failure": study,
        "analysis": study.fe,
        "event": study.fe.events[0],
        "path": study.fe.path,
        "bond": study.fe.bond,
        "capacity": study.models["shear-cohesive"],
    }
    for kind, value in objects.items():
        yield from (f"{kind}.{name}" for name in ATTRIBUTES_SINCE_0_3[kind].split() if hasattr(value, name))


def surface():
    """All that is met, working in the current folder."""
    Path("data.csv").write_text("x,shear,peel\n5,2,0.2\n20,1.5,-0.1\n")
    Path("rows.csv").write_text("plate.thickness\n2\n3\n")
    found = {*signatures(), *from_python(), *from_the_command_line()}
    if SINCE_0_2:
        found.update(since_0_2())
    if SINCE_0_3:
        found.update(since_0_3())
    return sorted(found)


def stop(done, _):
    if done == 2:
        raise KeyboardInterrupt


def record(folder):
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        (folder / f"{bl.__version__}.json").write_text(json.dumps(surface(), indent=0) + "\n")
        stored = STORED | (STORED_SINCE_0_2 if SINCE_0_2 else {}) | (STORED_SINCE_0_3 if SINCE_0_3 else {})
        for name, command in stored.items():
            if not Path(name).exists():
                run(command)
        options = {"models": ["smith-teng-2001", "calibrated"], "tolerance": 0.01, "jobs": 1, "progress": stop}
        with contextlib.suppress(KeyboardInterrupt):
            comparisons.sweep(beam(), {"loads.temperature_change": "0,50,25"}, out="stopped", **options)
        with zipfile.ZipFile(folder / f"{bl.__version__}.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for name in ("beam.toml", "stopped", *stored, *(["pulls.csv"] if SINCE_0_3 else [])):
                for path in [Path(name), *sorted(Path(name).rglob("*"))]:
                    archive.write(path)


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
