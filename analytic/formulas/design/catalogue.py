"""The design codes, by the name that `design.code` gives."""

from .aci_440 import ACI_440

CODES = {"aci-440": ACI_440}
