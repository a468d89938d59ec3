"""From a case to a finite-element problem, and from its field back to results along the beam."""

__all__: list[str] = []
