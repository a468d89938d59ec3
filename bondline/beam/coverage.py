"""What a method makes of each feature of a case. It refuses whatever it has not declared, so nothing is ignored."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field

from bondline.errors import InputError
from bondline.notes import Note

from .case import Case
from .features import Feature, features

# Groups that shorten the declarations. A new feature joins one only if it is true for every method that uses the group.
SECTIONS = frozenset(
    {Feature.I_SECTION, Feature.T_SECTION, Feature.BOX_SECTION, Feature.LAYERED_SECTION, Feature.MIXED_LAYERS}
)
FLAT_PLATES = frozenset(
    {
        Feature.NARROW_PLATE,
        Feature.OFF_CENTRE_PLATE,
        Feature.TOP_PLATE,
        Feature.LAMINATE,
        Feature.ANGLED_PLIES,
        Feature.GRADED_PLATE,
    }
)
EXPOSURES = frozenset(
    {
        Feature.TEMPERATURE,
        Feature.TEMPERATURE_PROFILE,
        Feature.ADHESIVE_TABLE,
        Feature.MOISTURE,
        Feature.BEAM_SHRINKAGE,
    }
)
STRENGTHS = frozenset(
    {
        Feature.CONCRETE,
        Feature.STIRRUPS,
        Feature.BEAM_STRENGTH,
        Feature.COMPRESSIVE_STRENGTH,
        Feature.PLATE_STRENGTH,
        Feature.YIELDING_PLATE,
        Feature.BOND_IN_SHEAR,
        Feature.BOND_TENSILE_STRENGTH,
        Feature.BOND_TENSILE_TOUGHNESS,
        Feature.MEASURED_BOND,
    }
)
"""These change no elastic stress."""
REPAIRS = frozenset({Feature.ANCHORS, Feature.WRAPS, Feature.PRECRACKING})
COMMAND_TABLES = frozenset({Feature.TEST, Feature.FATIGUE, Feature.DESIGN})
"""Each of these is read by one command, and describes no part of the beam."""
OF_OTHER_COMMANDS = {
    Feature.FATIGUE: "Only `bondline fatigue` uses it.",
    Feature.DESIGN: "Only `bondline check` uses it.",
}
"""An analysis ignores these with a note."""

_USUAL_ADVICE = {Feature.CONTROL_BEAM: "a control beam is for `failure`, `check` and `sweep --failure`"}


@dataclass(frozen=True, eq=False)
class Coverage:
    """The declaration of one analysis, formula or export.

    Attributes:
        method: Its name in a sentence, such as "the cracking analysis".
        covers: The features that it describes.
        unaffected_by: Those that cannot change its result, so that they need no note.
        ignores: Those that it leaves out with a note, each with a sentence on what follows from that.
        advice: For some of those that it refuses, what to do instead.
    """

    method: str
    covers: Set[Feature]
    unaffected_by: Set[Feature] = frozenset()
    ignores: Mapping[Feature, str] = field(default_factory=dict)
    advice: Mapping[Feature, str] = field(default_factory=dict)

    def refuses(self, feature: Feature) -> bool:
        """Return whether the feature is undeclared."""
        return feature not in self.covers and feature not in self.unaffected_by and feature not in self.ignores

    def refused(self, case: Case) -> list[Feature]:
        """Return the features of the case that the method refuses."""
        return [feature for feature in features(case) if self.refuses(feature)]

    def left_out(self, case: Case) -> tuple[Note, ...]:
        """Return a note on each feature of the case that the method ignores."""
        return tuple(self._note(feature) for feature in features(case) if feature in self.ignores)

    def _note(self, feature: Feature) -> Note:
        subject = self.method[0].upper() + self.method[1:]
        name = f"the table [{feature.key}]" if feature in COMMAND_TABLES else feature.key
        return Note("left-out", f"{subject} leaves out {name}. {self.ignores[feature]}".rstrip(), feature.key)

    def _refusal(self, feature: Feature) -> InputError:
        problem = f"{self.method} does not cover {feature.words}"
        advice = self.advice.get(feature) or _USUAL_ADVICE.get(feature)
        if advice:
            problem += f"; {advice}"
        return InputError(problem, feature.key)

    def check(self, case: Case) -> tuple[Note, ...]:
        """Refuse the first undeclared feature of the case by its key, or else return the notes on the ignored ones."""
        notes = []
        for feature in features(case):
            if self.refuses(feature):
                raise self._refusal(feature)
            if feature in self.ignores:
                notes.append(self._note(feature))
        return tuple(notes)
