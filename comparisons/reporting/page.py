"""A report as a list of blocks, and its files. The template escapes all text."""

import base64
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import jinja2

import bondline
from comparisons.files.folder import Content
from comparisons.files.formats import figure_formats, table_formats
from comparisons.text import Table

from .table_files import as_csv, as_latex

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PRINT_DPI, _NOTEBOOK_DPI = 200, 150


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    text: str
    lead: bool = False


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    warning: bool = False


@dataclass(frozen=True)
class Listing:
    text: str


@dataclass(frozen=True)
class Picture:
    """`name` is the stem of its file, when figures are saved."""

    name: str
    figure: "Figure"
    caption: str


Block = Heading | Paragraph | Bullets | Listing | Picture | Table


@cache
def _templates() -> jinja2.Environment:
    loader = jinja2.PackageLoader(__package__, "templates")
    return jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)


def _image(picture: Picture, kind: str, dpi: int = _PRINT_DPI) -> bytes:
    buffer = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    picture.figure.savefig(buffer, format=kind, dpi=dpi, metadata=undated)
    return buffer.getvalue()


def _inline(svg: bytes, name: str) -> str:
    """The SVG element alone, with identifiers that no other figure on the page has."""

    def renamed(tag: re.Match[str]) -> str:
        bare = re.sub(r'^<g id="[^"]*"', "<g", tag[0])
        return re.sub(r'( id="|href="#|url\(#)', rf"\g<1>{name}-", re.sub(r"\s+", " ", bare))

    text = svg.decode()
    text = re.sub(r"<(metadata|style)\b.*?</\1>", "", text[text.index("<svg") :], flags=re.DOTALL)
    return re.sub(r"(?<=>)\n\s*", "", re.sub(r"<[^>]*>", renamed, text))


@dataclass(frozen=True)
class Page:
    """A report. It leads with the `blocks`. The `appendix` is folded on screen, and is printed in small type."""

    title: str
    kind: str
    blocks: Sequence[Block]
    appendix: Sequence[Block] = ()
    style: str = ""
    """The study's own rules of CSS. It is not escaped, so it never holds a user's text."""

    @property
    def folds(self) -> list[tuple[str, list[Block]]]:
        """The appendix in sections: the text of each main heading, and the blocks under it."""
        sections: list[tuple[str, list[Block]]] = []
        for block in self.appendix:
            if isinstance(block, Heading) and block.level == 2:
                sections.append((block.text, []))
            elif sections:
                sections[-1][1].append(block)
            else:
                sections.append(("Notes", [block]))
        return sections

    def _tables(self, formats: list[str]) -> dict[str, Content]:
        """Numbered down the page, and named after the heading that they stand under."""
        files: dict[str, Content] = {}
        heading, count = "summary", 0
        for block in (*self.blocks, *self.appendix):
            if isinstance(block, Heading):
                heading = "-".join(re.findall("[a-z0-9]+", block.text.lower())[:6]) or "table"
            elif isinstance(block, Table):
                count += 1
                name = f"{count:02}-{heading[:50]}"
                files |= {f"tables/{name}.{k}": as_csv(block) if k == "csv" else as_latex(block, name) for k in formats}
        return files

    def files(self, figures: Iterable[str] = (), tables: Iterable[str] = ()) -> dict[str, Content]:
        """report.html, and every figure and table in each of their formats."""
        from comparisons.drawing.style import house_style

        formats = figure_formats(figures)
        pictures = [block for block in (*self.blocks, *self.appendix) if isinstance(block, Picture)]
        with house_style():
            images = {(p.name, kind): _image(p, kind) for kind in dict.fromkeys(["svg", *formats]) for p in pictures}
        drawings = {p.name: _inline(images[p.name, "svg"], p.name) for p in pictures}
        saved = {f"figures/{name}.{kind}": image for (name, kind), image in images.items() if kind in formats}
        numbers = {picture.name: number for number, picture in enumerate(pictures, 1)}
        template = _templates().get_template("page.html")
        html = template.render(page=self, drawings=drawings, numbers=numbers, version=bondline.__version__)
        return {"report.html": html, **saved, **self._tables(table_formats(tables))}


def notebook_html(headline: str, tables: Iterable[Table | None], warnings: Sequence[str]) -> str:
    """A result as a notebook shows it: its finding, its tables, and its warnings with their codes."""
    blocks: list[Block] = [Paragraph(headline)] if headline else []
    blocks += [table for table in tables if table is not None]
    blocks.append(Bullets(warnings, warning=True))
    return _templates().get_template("notebook.html").render(blocks=blocks)


def notebook_picture(title: str, picture: Picture, warnings: Sequence[str]) -> str:
    """A figure as a notebook shows it. It is an image on white, so that a dark theme and other cells leave it alone."""
    png = base64.b64encode(_image(picture, "png", _NOTEBOOK_DPI)).decode()
    template = _templates().get_template("notebook.html")
    return template.render(title=title, picture=picture, png=png, blocks=[Bullets(warnings, warning=True)])
