"""The options with which `compare` and `failure` take a user's own data."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, TypeVar

from cyclopts import Parameter

from bondline import InputError
from bondline.reading.overrides import split_assignment
from comparisons.text import command_words

from .options import items

Data = TypeVar("Data")
_PerFile = list[str] | None


@Parameter(name="*")
@dataclass(frozen=True, kw_only=True)
class OverlayOptions:
    """The files, and how to read them. An option that is given once holds for every file.

    Parameters
    ----------
    overlay
        Your own measurements or results, as a text table or a workbook. Repeatable.
    overlay_columns
        Their columns, such as x=Distance,shear=S12,peel=3.
    overlay_origin
        Their x at the plate's left end.
    overlay_flip
        Reverse the sign of x, of the load or of quantities, such as shear,peel.
    overlay_sheet
        Their sheet in a workbook, by name or number.
    overlay_loads
        The load levels to take from a long log, such as '10,20,40 kN'; for a file without loads, that of each scan.
    overlay_scans
        The rows of a log to take, counted from 1, such as 12,40,last.
    overlay_zero
        When the gauges read zero: at "bonding", or on the "unloaded" beam, just before the load came on.
    """

    overlay: list[Path] | None = None
    overlay_columns: _PerFile = None
    overlay_origin: Annotated[_PerFile, Parameter(allow_leading_hyphen=True)] = None
    overlay_flip: _PerFile = None
    overlay_sheet: _PerFile = None
    overlay_loads: Annotated[_PerFile, Parameter(allow_leading_hyphen=True)] = None
    overlay_scans: _PerFile = None
    overlay_zero: str = "bonding"

    def _for_each_file(self, option: str) -> list[str]:
        values, count = getattr(self, f"overlay_{option}") or [], len(self.overlay or ())
        if values and (not count or len(values) not in (1, count)):
            raise InputError("needs --overlay, and goes once or once for each file", f"--overlay-{option}")
        return values if len(values) == count else (values or [""]) * count

    def read(self, reader: Callable[..., Iterable[Data]]) -> list[Data]:
        """All that `reader`, such as `read_overlays`, finds in the files."""
        options = map(self._for_each_file, ("columns", "origin", "flip", "sheet", "loads", "scans"))
        found: list[Data] = []
        for file, columns, origin, flip, sheet, loads, scans in zip(self.overlay or (), *options, strict=True):
            pairs = re.split(r",(?=\s*\w+\s*=)", columns) if columns else []
            found += reader(
                file,
                columns=dict(split_assignment(pair, "--overlay-columns", "x=Distance,shear=S12") for pair in pairs),
                origin=origin or "0",
                flip=[name for name in items(flip) or () if name != "none"],
                sheet=sheet or None,
                loads=loads or (),
                scans=scans or (),
            )
        return found

    @property
    def words(self) -> list[str]:
        """The options as they were typed, except for --overlay-zero, which the study itself knows."""
        given = {f"--{name.replace('_', '-')}": value for name, value in vars(self).items() if name != "overlay_zero"}
        return command_words(given)


NO_OVERLAYS = OverlayOptions()
