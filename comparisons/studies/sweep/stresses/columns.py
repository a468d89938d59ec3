"""The columns of a sweep of the stresses in results.csv, and their cells."""

from collections.abc import Container, Mapping, Sequence

from analytic.formulas.models import CALIBRATED
from analytic.protocol import Model, Peaks
from bondline import Profile, __version__
from bondline.beam.case import ENDS, End
from comparisons.studies.sweep.rows import CODES, Row
from fem import Solution3D

from . import notches

PEAKS = ("peak_shear", "peak_peel")
_AT_AN_END = (*PEAKS, "tensile_peel")
_ALONG_THE_BEAM = ("peak_shear_at", "peak_peel_at", "midspan_deflection", "midspan_plate_force")
_SOLID_PATHS = ("fe3d.mean", "fe3d.centre")
_FIRST_MODELS = {"smith-teng-2001", "tounsi-2006", "kerboua", "tounsi-2009", "brahim-2025", "daouadji-2016"}
_FIRST_MODELS |= {"chergui-2019", "hao-2010", "hao-2012", "coupled-exact", CALIBRATED}
"""Those of release 0.1.0."""


def _under(prefixes: Sequence[str], names: Sequence[str]) -> list[str]:
    return [f"{prefix}.{name}" for prefix in prefixes for name in names]


def in_order(models: Sequence[Model], with_fe: bool, three_d: bool, filled: Container[str]) -> list[str]:
    """Programs may read columns by position, so those of each release stand after those of the release before."""
    names = [model.name for model in models]
    fe = ["fe"] if with_fe else []

    order = ["status", *_under(fe, [*PEAKS, "estimated_error", *_ALONG_THE_BEAM])]
    order += _under([name for name in names if name in _FIRST_MODELS], PEAKS)
    if CALIBRATED in names:
        order.append(f"{CALIBRATED}.notes")
    order.append("notes")

    order += _under([name for name in names if name not in _FIRST_MODELS], PEAKS)
    order += _under([model.name for model in models if model.is_users], ["notes"])
    order += _under(fe, ["tip_deflection", "governing_end", "solved_by"])
    order += _under(_under(fe, ENDS), [*_AT_AN_END, "principal"])
    if three_d:
        order += _under(_SOLID_PATHS, PEAKS)
        order += _under(["fe3d"], ["largest_shear", "largest_peel", "midspan_deflection", "estimated_error"])
        order += _under(_under(_SOLID_PATHS, ENDS), _AT_AN_END)
    order += _under(_under(names, ENDS), PEAKS)

    order += [name for name in _under(["fe.gaps"], _AT_AN_END) if name in filled]

    order.append(CODES)
    return order + notches.in_order([model.name for model in models if model.is_users], filled)


def _of_profile(prefix: str, profile: Profile) -> Row:
    ends = {f"{prefix}.{end}.{name}": getattr(at, name) for end, at in profile.ends.items() for name in _AT_AN_END}
    return {f"{prefix}.{name}": getattr(profile, name) for name in PEAKS} | ends


def of_fe(profile: Profile, principal: Mapping[End, float], estimated_error: float) -> Row:
    cells = _of_profile("fe", profile)
    edges = profile.gap_edges.values()
    if edges:
        cells |= {f"fe.gaps.{name}": max((getattr(at, name) for at in edges), key=abs) for name in _AT_AN_END}
    cells |= {f"fe.{end}.principal": stress for end, stress in principal.items()}
    cells |= {f"fe.{name}": getattr(profile, name) for name in (*_ALONG_THE_BEAM, "tip_deflection", "governing_end")}
    return cells | {"fe.estimated_error": estimated_error, "fe.solved_by": __version__}


def of_3d(solid: Solution3D) -> Row:
    largest = {f"fe3d.largest_{stress}": value for stress, (value, _, _) in solid.largest.items()}
    others = {f"fe3d.{name}": getattr(solid, name) for name in ("midspan_deflection", "estimated_error")}
    return _of_profile("fe3d.mean", solid.mean) | _of_profile("fe3d.centre", solid.centre) | largest | others


def of_model(name: str, peaks: Peaks) -> Row:
    places = {name: peaks} | {f"{name}.{end}": at for end, at in peaks.ends.items()}
    return {f"{prefix}.{peak}": getattr(at, peak) for prefix, at in places.items() for peak in PEAKS}
