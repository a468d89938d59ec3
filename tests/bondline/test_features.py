"""Every key of a case belongs to a feature, and a method refuses each feature that it has not declared."""

import typing

import pytest
from pydantic import BaseModel
from support import cfrp, example

from bondline import Case, InputError
from bondline.beam import materials, sections
from bondline.beam.coverage import Coverage
from bondline.beam.features import PLAIN_KEYS, Feature, features
from bondline.reading.keys import KINDS

SECTIONS = (sections.Rectangle, sections.ISection, sections.TSection, sections.BoxSection, sections.LayeredSection)
MATERIALS = (materials.Isotropic, materials.Ply, materials.FibrePly, materials.Graded, materials.TemperatureTable)


def tables_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [table for inner in typing.get_args(annotation) for table in tables_in(inner)]


def keys_of(table, prefix=""):
    """The dotted keys that hold values. A material's keys are the same in every place, and are listed apart."""
    for name, field in table.model_fields.items():
        inner = SECTIONS if name == "section" else tables_in(field.annotation)
        if name == "material":
            continue
        if not inner:
            yield prefix + name
        for each in inner:
            yield from keys_of(each, f"{prefix}{name}.")


SCHEMA = {*keys_of(Case), *(f"material.{name}" for material in MATERIALS for name in material.model_fields)}


def test_every_key_of_the_schema_is_plain_or_belongs_to_a_feature():
    classified = {*PLAIN_KEYS, *(key for feature in Feature for key in feature.keys)}
    assert {"beam.wraps.coverage", "beam.section.layers.width", "material.porosity"} <= SCHEMA
    assert not SCHEMA - classified, "add each new key to a Feature, and then declare it for the methods"


def test_every_key_of_the_schema_has_a_kind_of_unit():
    assert not {key.rpartition(".")[2] for key in SCHEMA} - set(KINDS)


def test_the_features_of_a_case_are_what_it_has_beyond_the_plain_beam():
    plain = cfrp({"plate.material": {"E": 140e3, "nu": 0.3}, "plate.layup": [0]})
    assert features(plain) == ()
    repaired = plain.with_values({"plate.prestress": 1e4, "beam.notches": [{"at": 1500, "depth": 20}]})
    assert set(features(repaired)) == {Feature.PRESTRESS, Feature.NOTCHES}


def test_a_control_beam_has_none_of_the_plates_features():
    found = features(example("reinforced-beam", {"plate.prestress": 1e4, "plate.width": 0}))
    assert Feature.CONTROL_BEAM in found and Feature.BARS in found
    assert not {Feature.PRESTRESS, Feature.NARROW_PLATE, Feature.PLATE_STRENGTH} & set(found)


def test_a_method_refuses_by_name_what_it_has_not_declared_and_notes_what_it_ignores():
    case = cfrp({"plate.material": {"E": 140e3, "nu": 0.3}, "plate.layup": [0], "plate.prestress": 1e4})
    with pytest.raises(InputError, match=r"plate\.prestress.*this method does not cover prestress"):
        Coverage("this method", covers=set()).check(case)
    assert Coverage("this method", covers={Feature.PRESTRESS}).check(case) == ()
    (note,) = Coverage("this method", covers=set(), ignores={Feature.PRESTRESS: ""}).check(case)
    assert (note.code, note.key) == ("left-out", "plate.prestress")
