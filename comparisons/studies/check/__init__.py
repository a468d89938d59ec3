"""The design check of a repair by a code, with its calculation sheet and its real margin."""

__all__: list[str] = []
