"""Tables and progress in a terminal. Users' text is never read as markup or as control codes."""

import re
import sys
import textwrap
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import TextIO

from comparisons.files.spelling import in_ascii
from comparisons.progress import Progress
from comparisons.text import Cell, Marked, Table

WIDTH = 80
_COLUMN_GAP = 2
_COLOURS = {"good": "green", "caution": "yellow", "bad": "red", "strong": "bold"}
_SECONDS_BETWEEN_LINES = 5
_SECONDS_TO_SETTLE = 20
"""The time that remains is given after so long, or after a twentieth of the steps."""


def _printable(text: str, stream: TextIO) -> str:
    """Remove control codes. Spell the signs out if the stream lacks one, as a pipe on Windows lacks √."""
    text = re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        return in_ascii(text)
    return text


def complain(kind: str, text: str) -> None:
    print(f"{kind}: {_printable(text, sys.stderr)}", file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        complain("warning", warning)


def _fitted_header(table: Table) -> list[str]:
    """Break headings over two lines while the table is too wide, so that its rows need not wrap."""

    def width(text: Cell) -> int:
        words = text.text if isinstance(text, Marked) else text
        return max(map(len, words.split("\n")))

    def in_two_lines(heading: str) -> str:
        breaks = [f"{heading[:k]}\n{heading[k + 1 :]}" for k, letter in enumerate(heading) if letter == " "]
        return min(breaks, key=width, default=heading)

    header = [_printable(heading, sys.stdout) for heading in table.header]
    cells = [max((width(row[k]) for row in table.rows), default=0) for k in range(len(header))]
    for k in sorted(range(len(header)), key=lambda k: cells[k] - len(header[k])):
        needed = sum(max(own, width(heading)) + _COLUMN_GAP for own, heading in zip(cells, header, strict=True))
        if needed - _COLUMN_GAP > WIDTH and len(header[k]) > cells[k]:
            header[k] = in_two_lines(header[k])
    return header


def _show_table(table: Table) -> None:
    from rich import box, console, text
    from rich.table import Table as Drawn

    def cell(content: Cell) -> text.Text:
        words, tone = content if isinstance(content, Marked) else (content, "")
        return text.Text(_printable(words, sys.stdout), style=_COLOURS.get(tone, ""))

    drawn = Drawn(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for name, side in zip(_fitted_header(table), table.sides, strict=True):
        drawn.add_column(text.Text(name), justify="left" if side == "l" else "right", overflow="fold")
    for row in table.rows:
        drawn.add_row(*map(cell, row))
    terminal = console.Console(width=WIDTH, highlight=False)
    with terminal.capture() as captured:  # rich would end the process itself on a closed pipe
        terminal.print(drawn)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def show(*parts: str | Table) -> None:
    """Paragraphs and tables within 80 columns, each followed by an empty line."""
    for part in filter(None, parts):
        if isinstance(part, Table):
            _show_table(part)
        for line in (part.caption if isinstance(part, Table) else part).splitlines():
            print(textwrap.fill(_printable(line, sys.stdout), WIDTH, break_on_hyphens=False))
        print()


def _progress_lines(task: str, timed: bool) -> Progress:
    """For a log, where a bar cannot redraw itself."""
    started = last = time.monotonic()
    first: int | None = None
    said: tuple[int, int] | None = None

    def report(done: int, total: int) -> None:
        nonlocal first, last, said
        now = time.monotonic()
        if first is None:
            first = done
        is_due = said is None or done == total or now - last > _SECONDS_BETWEEN_LINES
        if not is_due or (done, total) == said:
            return
        line = f"{task}: {done:,} of {total:,}"
        has_settled = done - first > total / 20 or now - started > _SECONDS_TO_SETTLE
        if timed and first < done < total and has_settled:
            seconds_left = (now - started) * (total - done) / (done - first)
            line += f", {timedelta(seconds=round(seconds_left))} left"
        print(line, file=sys.stderr)
        last, said = now, (done, total)

    return report


@contextmanager
def progress_bar(task: str, timed: bool = True) -> Iterator[Progress]:
    """Progress on standard error. It is `timed`, with the time that remains, if the steps take about equally long."""
    if not sys.stderr.isatty():
        yield _progress_lines(task, timed)
        return
    from rich import console, progress

    columns: list[str | progress.ProgressColumn] = [task, progress.BarColumn(), progress.MofNCompleteColumn()]
    if timed:
        columns += [progress.TimeRemainingColumn(), "left"]
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:

        def report(done: int, total: int) -> None:
            known = bar.task_ids[0] if bar.task_ids else bar.add_task(task, total=total, completed=done)
            bar.update(known, completed=done, total=total)

        yield report
