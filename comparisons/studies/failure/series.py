"""The fields at a series of steps, listed in a ParaView collection (PVD) that the viewer also reads."""

from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from bondline import InputError, limits
from bondline.reading.textfiles import read_text
from comparisons.text import kN
from fem.beam.failure import Failure

from .stages import series_steps

FORMAT = 1


class Frame(NamedTuple):
    """One step of a path. Its VTU `file` is named from the collection's folder, and its `load` is in N."""

    step: int
    file: str
    load: float
    events: str
    is_failure: bool

    @property
    def words(self) -> str:
        """The frame's label in the viewer."""
        if not self.events:
            return f"{kN(self.load)} kN"
        return f"{kN(self.load)} kN ({self.events})"


def frames(fe: Failure) -> list[Frame]:
    """Return the steps that are stored, each with its load and its events."""
    found = []
    for step in series_steps(fe):
        names = [event.name for event in fe.events if event.step == step and not event.beyond_model]
        events = "past failure" if step > fe.failure_step else ", ".join(names)
        load = float(fe.path.factor[step] * fe.case.total_load)
        found.append(Frame(step, f"fields/step-{step:04}.vtu", load, events, step == fe.failure_step))
    return found


def collection(series: list[Frame]) -> str:
    """ParaView's time is the step, because the load does not always rise."""
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1", bondline_format=str(FORMAT))
    sets = ElementTree.SubElement(root, "Collection")
    for step, file, load, events, is_failure in series:
        own = {"load": f"{load:.12g}", "events": events, "failure": str(int(is_failure))}
        ElementTree.SubElement(sets, "DataSet", {"timestep": str(step), "part": "0", "file": file, **own})
    ElementTree.indent(root)
    return ElementTree.tostring(root, "unicode", xml_declaration=True) + "\n"


def _frame(attributes: dict[str, str]) -> Frame:
    step, load = int(attributes["timestep"]), float(attributes["load"])
    return Frame(step, attributes["file"], load, attributes["events"], attributes["failure"] == "1")


def read_collection(path: Path) -> list[Frame]:
    """Read the frames of a stored series."""
    text, _ = read_text(path, limits.CASE_FILE_BYTES)
    foreign = InputError("is not the fields.pvd of `bondline failure`", source=str(path))
    try:
        root = ElementTree.fromstring(text)
        version = int(root.attrib["bondline_format"])
        found = [_frame(each.attrib) for each in root.iter("DataSet")] if version <= FORMAT else []
    except (ElementTree.ParseError, KeyError, ValueError):
        raise foreign from None
    if version > FORMAT:
        raise InputError(f"is of a later format than {FORMAT}; upgrade Bondline", source=str(path))
    if not any(frame.is_failure for frame in found):
        raise foreign
    return found
