"""The variants of a case that `--vary`, `--samples` and `--rows` describe."""

__all__: list[str] = []
