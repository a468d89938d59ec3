"""Loading, calling and checking a user's own model."""

__all__: list[str] = []
