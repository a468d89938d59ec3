"""How Sphinx builds the manual's site, for `make docs`.

The pages are plain Markdown, so that they also read well in the repository. The README is the site's first page, and
its table of pages is the site's navigation. The site loads nothing from the network, and works from a folder.
"""

import re
import sys
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT))

project = html_title = "Bondline"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme = "furo"
html_static_path = html_css_files = ["site.css"]
html_math_renderer = "mathml"
html_show_copyright = html_show_sphinx = html_copy_source = html_use_index = html_domain_indices = False
smartquotes = False  # They would turn the -- of an option into a dash.

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

default_role = "code"
autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_preserve_defaults = True
napoleon_use_ivar = python_use_unqualified_type_names = True

# These two packages have classes with many members for Bondline's own use. The reference lists only the public ones.
PUBLIC_MEMBERS = {
    "bondline": r"from_dict|to_dict|with_values|without_plate|is_control|(peak|midspan|tip|governing)_.*|ends"
    r"|gap_edges|notches",
    "comparisons": r"save|to_dict|rows",
}


def navigation(readme: str) -> str:
    """A hidden table of contents for each row of the README's table of pages."""
    table = readme.partition("\n## Manual\n")[2]
    contents = []
    for group, links in re.findall(r"^\| (.+?) \| (.*\]\(docs/.*) \|$", table, flags=re.MULTILINE):
        pages = "\n".join(dict.fromkeys(re.findall(r"\]\(docs/([\w-]+)\.md\)", links)))
        contents.append(f"```{{toctree}}\n:hidden:\n:caption: {group}\n\n{pages}\n```")
    return "\n\n".join(contents)


def prepare_page(app: Sphinx, page: str, source: list[str]) -> None:
    """Put the README in place of index.md, and make the file's name after a block's language its caption."""
    text = source[0]
    if page == "index":
        readme = (ROOT / "README.md").read_text(encoding="utf-8")
        app.env.note_dependency(str(ROOT / "README.md"))
        text = readme.replace("](docs/", "](") + "\n" + navigation(readme)
    text = re.sub(r"^```(csv|terms)\b", "```text", text, flags=re.MULTILINE)  # Pygments knows neither.
    source[0] = re.sub(r"^```(\w+) (\S+)$", r"```{code-block} \1\n:caption: \2\n", text, flags=re.MULTILINE)


def skip_internal_member(app: Sphinx, what: str, name: str, member: object, skip: bool, options: object) -> bool:
    """Whether the reference leaves out this member of a module or of a class."""
    module = app.env.current_document.autodoc_module
    if what == "module" or module not in PUBLIC_MEMBERS:
        return skip
    return skip or not re.fullmatch(PUBLIC_MEMBERS[module], name)


def drop_empty_signature(
    app: Sphinx, what: str, name: str, member: object, options: object, signature: str | None, returns: str | None
) -> tuple[str, None] | None:
    """The tables of a case take their keys as keywords, which the list of their attributes gives."""
    if signature == "(*args, **kwargs)":
        return "", None
    return None


def end_code_before_a_plural(
    app: Sphinx, what: str, name: str, member: object, options: object, lines: list[str]
) -> None:
    """reStructuredText needs an escaped space in a plural such as `Overlay`s."""
    lines[:] = [re.sub(r"(`[\w.]+`)(?=\w)", r"\1\\ ", line) for line in lines]


def write_inline_equation(writer: HTML5Translator, node: nodes.math) -> None:
    writer.body.append(convert(node.astext()))
    raise nodes.SkipNode


def write_displayed_equation(writer: HTML5Translator, node: nodes.math_block) -> None:
    writer.body.append(f'<div class="math-wrapper">{convert(node.astext(), display="block")}</div>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.connect("source-read", prepare_page)
    app.connect("autodoc-skip-member", skip_internal_member)
    app.connect("autodoc-process-docstring", end_code_before_a_plural)
    app.connect("autodoc-process-signature", drop_empty_signature)
    # Browsers draw MathML by themselves, so the equations need no script.
    app.add_html_math_renderer("mathml", (write_inline_equation, None), (write_displayed_equation, None))
