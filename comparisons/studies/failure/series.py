"""The fields at a series of steps, listed in a ParaView collection (PVD) that the viewer also reads."""

from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from bondline import InputError, limits
from bondline.reading.textfiles import read_text
from comparisons.text import number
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
        return f"{number(self.load / 1e3)} kN" + f" ({self.events})" * bool(self.events)


def frames(fe: Failure) -> list[Frame]:
    found = []
    for step in series_steps(fe):
        names = [event.name for event in fe.events if event.step == step and step <= fe.failure_step]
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


def read_collection(path: Path) -> list[Frame]:
    text, _ = read_text(path, limits.CASE_FILE_BYTES)
    try:
        root = ElementTree.fromstring(text)
        later = int(root.attrib["bondline_format"]) > FORMAT
        sets = [] if later else [each.attrib for each in root.iter("DataSet")]
        found = [Frame(int(a["timestep"]), a["file"], float(a["load"]), a["events"], a["failure"] == "1") for a in sets]
    except (ElementTree.ParseError, KeyError, ValueError):
        later, found = False, []
    if later:
        raise InputError(f"is of a later format than {FORMAT}; upgrade Bondline", source=str(path))
    if not any(frame.is_failure for frame in found):
        raise InputError("is not the fields.pvd of `bondline failure`", source=str(path))
    return found
