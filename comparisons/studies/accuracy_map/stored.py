"""The default map's peaks, as they ship. scripts/make_accuracy_map.py writes the file."""

import io
from collections.abc import Sequence
from importlib import resources

import numpy as np

from analytic.users.choosing import BUILT_IN

from .peaks import Solved

NAME = "default.npz"
# Models that coincide are stored once, under the name of the last of them.
_STORED_AS = {
    name: [m.name for m in BUILT_IN.values() if m.equations == model.equations][-1] for name, model in BUILT_IN.items()
}


def packed(cells: Sequence[Solved], fingerprints: Sequence[str]) -> bytes:
    """The models' ratios keep three digits and a half, which is finer than FE's tolerance."""
    file = io.BytesIO()
    arrays = {
        "fingerprints": np.array(fingerprints),
        "fe": np.array([cell.fe for cell in cells], dtype=np.float32),
        "right": np.array([cell.right for cell in cells]),
        "solid": np.array([cell.solid for cell in cells], dtype=np.float32),
    }
    arrays |= {name: np.array([cell.ratios[name] for cell in cells], dtype=np.float16) for name in _STORED_AS.values()}
    np.savez_compressed(file, allow_pickle=False, **arrays)
    return file.getvalue()


def shipped() -> dict[str, Solved]:
    """By the fingerprint of the cell's cases."""
    with np.load(io.BytesIO(resources.files(__package__).joinpath(NAME).read_bytes())) as file:
        arrays = dict(file)
    return {
        str(mark): Solved(
            arrays["fe"][k].astype(float),
            arrays["right"][k],
            {name: arrays[stored][k].astype(float) for name, stored in _STORED_AS.items()},
            arrays["solid"][k].astype(float),
        )
        for k, mark in enumerate(arrays["fingerprints"])
    }
