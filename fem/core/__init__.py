"""Finite elements that know no beam: elements, spaces, assembly and factorisation."""

__all__: list[str] = []
