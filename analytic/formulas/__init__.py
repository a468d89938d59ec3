"""The published closed-form models, and the beam theory that they share."""

__all__: list[str] = []
