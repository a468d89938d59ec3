"""The bond law from the record of a pull test."""

import os
from collections import Counter
from typing import TYPE_CHECKING, Any

from analytic.formulas.strength.shear_lag import Joint
from bondline import Case, InputError, Note, SolveError
from bondline.arguments import explained
from bondline.beam.strength import ShearCurve
from bondline.notes import as_note, gathered
from comparisons.files.folder import Content
from comparisons.files.formats import csv_text
from comparisons.reporting.reported import Reported
from comparisons.studies.failure.analyses import check_loaded, solve_failure
from comparisons.tables.overlay import LoadCurve, Overlay, file_of
from comparisons.tables.overlay_files import Measurement, as_list, as_record
from comparisons.text import Table, command_words, counted
from fem.beam.failure import Failure

from . import wording
from .law import find_law
from .notes import COVERAGE, limits_of
from .record import prepared
from .result import IdentifiedLaw

if TYPE_CHECKING:
    from comparisons.reporting.page import Page

_SETTLED_HERE = ("negative-values", "assumed-midspan", "several-curves")
"""The reader's doubts that do not arise in a pull test, or that the fit settles."""


class Identification(Reported, IdentifiedLaw):
    """A bond law, found from the record of a pull test.

    Attributes:
        law: Its points: `law.slip` in mm and `law.shear` in MPa.
        toughness: Its area, in N/mm.
        strength: Its highest shear, in MPa.
        bond_table: The text to paste into a case file.
        case: The joint, with this law as its bond.
        fe: The failure analysis of that case, or None.
        warnings: What limits this law.
    """

    _command = "identify"

    def _page(self) -> "Page":
        from . import report

        return report.page(self)

    def _headline(self) -> str:
        return wording.finding(self)

    def _short_tables(self) -> list[Table]:
        return [wording.law_table(self)]

    def _data_files(self) -> dict[str, Content]:
        points = csv_text({"slip (mm)": self.law.slip, "shear (MPa)": self.law.shear})
        return {"bond.toml": f"{self.bond_table}\n", "law.csv": points}


def _with_law(case: Case, law: ShearCurve) -> Case:
    replaced = {"bond.shear_strength": None, "bond.shear_toughness": None}
    return case.with_values(replaced | {"bond.slip": list(law.slip), "bond.shear": list(law.shear)})


def _solved(case: Case) -> tuple[Failure | None, tuple[Note, ...]]:
    """The law stands without FE, so a solve that fails costs only the check."""
    try:
        fe = solve_failure(case)
    except (InputError, SolveError) as error:
        return None, (Note("law-unchecked", f"FE could not check the law: {error}."),)
    return fe, fe.warnings


def _reading(data: tuple[Measurement, ...]) -> tuple[str, ...]:
    """Say what was read, without the warnings. Each load level of a table was read like its first."""
    notes = {note for each in data for note in each.notes}
    levels = Counter(file_of(each) for each in data if isinstance(each, Overlay))
    lines: list[str] = []
    for each in data:
        file = file_of(each)
        if isinstance(each, LoadCurve):
            lines += each.reading
        elif file and file in levels:
            lines += each.reading
            others = levels.pop(file) - 1
            if others:
                lines.append(f"{file}: read {counted(others, 'more load level')} in the same way.")
    return tuple(line for line in dict.fromkeys(lines) if line not in notes)


@explained
def identify(case: Case, overlays: Any, *, with_fe: bool = True) -> Identification:
    """Find the bond law from the record of a pull test.

    Args:
        case: The joint, with `loads.pull`. A bond in shear that it already has is replaced.
        overlays: The record: files, tables, `LoadCurve`s of the slip at the loaded end, or `Overlay`s of the plate's
            strain at their loads. One law is fitted to them all.
        with_fe: Give False to leave out the failure analysis that checks the law.

    Returns:
        The law as a few points, with its toughness and its strength.

    Raises:
        InputError: If the case is no pull test, or the record cannot be that of this joint.
        SolveError: If the fit does not converge.
    """
    if not case.loads.pull:
        raise InputError(
            "is missing, and a bond law is found from a pull test; see `bondline new pull-test`", "loads.pull"
        )
    check_loaded(case)
    left_out, joint, data = COVERAGE.check(case), Joint.of(case), as_record(overlays)
    record, on_record = prepared(data, joint, case.loads.pull.free_length)
    found, on_gauges = find_law(joint, record, case.adhesive_constants.G12 / case.adhesive.thickness)

    case = _with_law(case, found.law)
    fe, on_fe = _solved(case) if with_fe else (None, ())
    on_files = [note for each in data for note in each.notes if as_note(note).code not in _SETTLED_HERE]
    warnings = gathered(limits_of(found, fe), on_files, on_record, on_gauges, left_out, on_fe)
    files = [os.fspath(each) for each in as_list(overlays) if isinstance(each, str | os.PathLike)]
    options = command_words({"--overlay": files, "--no-fe": not with_fe})
    return Identification(case, found, fe, _reading(data), warnings, tuple(options))
