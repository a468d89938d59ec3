"""The one door from a value to its look in a notebook.

A notebook asks the value itself for its HTML. Cases and solutions never draw, so they pass the question on to the
presentation layer. They know it only by the name below, and nothing is loaded until a notebook asks.
"""

from pkgutil import resolve_name

_RENDERER = "comparisons.notebook:html"


class ShownInNotebook:
    """The base of a value that `comparisons.notebook` can show."""

    def _repr_html_(self) -> str:
        return resolve_name(_RENDERER)(self)
