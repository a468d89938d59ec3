"""Design checks by a code. Each code is one file, which gives a `Code`; `catalogue` lists them."""

__all__: list[str] = []
