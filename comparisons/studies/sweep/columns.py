"""The columns of results.csv, and their cells."""

from collections.abc import Iterator, Sequence

from analytic.formulas.models import CALIBRATED
from analytic.protocol import Model, Peaks
from bondline import Profile, __version__
from bondline.beam.case import ENDS
from fem import Solution, Solution3D

from .tasks import Row

PEAKS = ("peak_shear", "peak_peel")
END_PEAKS = (*PEAKS, "tensile_peel")
FE_END_PEAKS = (*END_PEAKS, "principal")
_OTHERS = ("peak_shear_at", "peak_peel_at", "midspan_deflection", "midspan_plate_force")
# Programs may read columns by position, so all that the first release lacked stands after its last column.
_FIRST_MODELS = {"smith-teng-2001", "tounsi-2006", "kerboua", "tounsi-2009", "brahim-2025", "daouadji-2016"}
_FIRST_MODELS |= {"chergui-2019", "hao-2010", "hao-2012", "coupled-exact", CALIBRATED}


def _under(prefixes: Sequence[str], names: Sequence[str]) -> list[str]:
    return [f"{prefix}.{name}" for prefix in prefixes for name in names]


def _solid_columns() -> Iterator[str]:
    yield from _under(["fe3d.mean", "fe3d.centre"], PEAKS)
    yield from _under(["fe3d"], ["largest_shear", "largest_peel", "midspan_deflection", "estimated_error"])
    yield from _under(_under(["fe3d.mean", "fe3d.centre"], ENDS), END_PEAKS)


def has_notes(model: Model) -> bool:
    return model.is_users or model.name == CALIBRATED


def columns(models: Sequence[Model], with_fe: bool, three_d: bool) -> list[str]:
    names, fe = [model.name for model in models], ["fe"] * with_fe
    return [
        "status",
        *_under(fe, [*PEAKS, "estimated_error", *_OTHERS]),
        *_under([name for name in names if name in _FIRST_MODELS], PEAKS),
        *[f"{CALIBRATED}.notes"] * (CALIBRATED in names),
        "notes",
        *_under([name for name in names if name not in _FIRST_MODELS], PEAKS),
        *_under([model.name for model in models if model.is_users], ["notes"]),
        *_under(fe, ["tip_deflection", "governing_end", "solved_by"]),
        *_under(_under(fe, ENDS), FE_END_PEAKS),
        *(_solid_columns() if three_d else ()),
        *_under(_under(names, ENDS), PEAKS),
    ]


def ends_of(prefix: str, profile: Profile) -> Row:
    return {f"{prefix}.{end}.{name}": getattr(at, name) for end, at in profile.ends.items() for name in END_PEAKS}


def peaks_of(prefix: str, profile: Profile) -> Row:
    return {f"{prefix}.{name}": getattr(profile, name) for name in PEAKS} | ends_of(prefix, profile)


def fe_peaks(solution: Solution) -> Row:
    profile, names = solution.mid_adhesive, ("peak_shear_at", "peak_peel_at")
    principal = {f"fe.{end}.principal": stress for end, stress in solution.principal.items()}
    return peaks_of("fe", profile) | principal | {f"fe.{name}": getattr(profile, name) for name in names}


def fe_others(solution: Solution) -> Row:
    names = ("midspan_deflection", "midspan_plate_force", "tip_deflection", "governing_end")
    cells = {f"fe.{name}": getattr(solution.mid_adhesive, name) for name in names}
    return cells | {"fe.estimated_error": solution.estimated_error, "fe.solved_by": __version__}


def of_3d(solid: Solution3D) -> Row:
    largest = {f"fe3d.largest_{stress}": value for stress, (value, _, _) in solid.largest.items()}
    others = {f"fe3d.{name}": getattr(solid, name) for name in ("midspan_deflection", "estimated_error")}
    return peaks_of("fe3d.mean", solid.mean) | peaks_of("fe3d.centre", solid.centre) | largest | others


def of_model(name: str, peaks: Peaks) -> Row:
    places = {name: peaks} | {f"{name}.{end}": at for end, at in peaks.ends.items()}
    return {f"{prefix}.{peak}": getattr(at, peak) for prefix, at in places.items() for peak in PEAKS}
