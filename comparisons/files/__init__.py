"""Reading users' tables, and writing results without loss."""

__all__: list[str] = []
