"""Exports of KoboToolbox, ODK and Google Forms, where a repeat's rows point to their parent's."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hibi.surveys.faults import Fault, Faults
from hibi.surveys.reading.detection import assign, detect_kinds
from hibi.surveys.reading.grid import BLANK, Grid, Indexes
from hibi.surveys.reading.headers import HeaderReader
from hibi.surveys.reading.table import Column, Table, report_each
from hibi.surveys.text import Cell, folded
from hibi.words import phrase

LINKS = {"_parent_index": "_index", "parent_key": "key"}
IDENTITIES = ("key", "meta/rootuuid", "_uuid")  # Kobo gives an edit a new _uuid.
REVIEWS = ("reviewstate", "_validation_status")
REJECTIONS = ("rejected", "not approved", "validation_status_not_approved")
FROM_PARENT = (
    "building",
    "event",
    "floor",
    "dwelling",
    "direction",
    "location",
    "observed_on",
    "submitted_at",
    "surveyor",
)


def is_form_export(grid: Grid) -> bool:
    """A sheet of a team's own may have a column called Key, so that one counts only in capitals."""
    if not len(grid.codes):
        return False
    marks = {"_uuid", "_index", "parent_key", "meta-instanceid"}
    return "KEY" in grid.row_texts(0) or not marks.isdisjoint(_headers(grid))


def _headers(grid: Grid) -> list[str]:
    return [folded(text) for text in grid.row_texts(0)]


def form_tables(
    grids: Sequence[Grid], reader: HeaderReader, kind: str | None, faults: Faults
) -> tuple[list[Table], set[Grid]]:
    """The tables, and the grids that served as their parents."""
    reader = replace(reader, is_form_export=True)
    parents: set[Grid] = set()
    tables = [_table(grid, grids, reader, kind, parents, faults) for grid in grids]
    # A parent's own dwelling or date is there for its repeats, not a list in its own right.
    return [
        table
        for table in tables
        if table.kinds
        and (table.grid not in parents or table.assigned.keys() & table.kinds[0].observations)
    ], parents


def _columns(grid: Grid, rows: Indexes, reader: HeaderReader) -> list[Column]:
    return [
        Column.at(text, reader.meanings([text]), grid, rows, column)
        for column, text in enumerate(grid.row_texts(0))
    ]


def _named(columns: Sequence[Column], *headers: str) -> Column | None:
    return next((column for column in columns if folded(column.header) in headers), None)


def _table(
    grid: Grid,
    grids: Sequence[Grid],
    reader: HeaderReader,
    kind: str | None,
    parents: set[Grid],
    faults: Faults,
) -> Table:
    rows = np.flatnonzero((grid.codes[1:] != BLANK).any(axis=1)) + 1
    generations = [_columns(grid, rows, reader)]
    while len(generations) < 8 and (
        older := _parent_columns(generations[-1], grids, reader, faults)
    ):
        generations.append(older)
        parents.add(older[0].grid)
    is_kept = np.ones(len(rows), np.bool_)
    if review := _named(generations[-1], *REVIEWS):
        is_kept = ~review.where(lambda cell: folded(cell) in REJECTIONS)
    columns = list(generations[0])
    for older in generations[1:]:
        named = {meaning.field.name for column in columns for meaning in column.meanings}
        columns += [
            column
            for column in older
            if any(
                m.field.name in FROM_PARENT and m.field.name not in named for m in column.meanings
            )
        ]
    photos = [c for c in columns if any(m.field.name == "photo" for m in c.meanings)]
    columns = [column.take(is_kept) for column in columns]
    meanings = [column.meanings for column in columns]
    kinds = detect_kinds(meanings, kind)
    assigned = {name: (columns[at], m) for name, (at, m) in assign(meanings, kinds).items()}
    table = Table(grid, 0, rows[is_kept], columns, kinds, assigned)
    dropped = np.flatnonzero(~is_kept).tolist()
    table.rejected_photos = {folded(column.text(row)) for column in photos for row in dropped}
    if identity := next(filter(None, (_named(generations[-1], name) for name in IDENTITIES)), None):
        table.submissions, table.rejected = identity.take(is_kept), set(map(identity.text, dropped))
    if not is_kept.all():
        table.notes.append(phrase("note.rejected", count=int((~is_kept).sum())))
    return table


def _parent_columns(
    columns: list[Column], grids: Sequence[Grid], reader: HeaderReader, faults: Faults
) -> list[Column] | None:
    """The parent's columns, with a row for each of the child's."""
    link = _named(columns, *LINKS)
    if link is None or not len(link.codes):
        return None
    values, places = link.distinct_values()
    parent_name = _named(columns, "_parent_table_name")
    best: tuple[Grid, Indexes] | None = None
    key = LINKS[folded(link.header)]
    for grid in grids:
        headers = _headers(grid)
        if grid is link.grid or key not in headers:
            continue
        if parent_name and not _is_sheet(grid, link.grid, parent_name.text(0)):
            continue
        keys = grid.codes[:, headers.index(key)].tolist()
        row_of: dict[Cell, int] = {folded(grid.values[code]): row for row, code in enumerate(keys)}
        rows = np.array([row_of.get(folded(value), 0) for value in values])[places]
        if best is None or np.count_nonzero(rows) > np.count_nonzero(best[1]):
            best = grid, rows
    if best is None or not best[1].any():
        faults.add(Fault(phrase("table.no_parent"), link.grid.file, link.grid.sheet, 1))
        return None
    report_each(faults, best[1] == 0, lambda index: link.fault(index, phrase("table.orphan")))
    return _columns(*best, reader) if best[1].all() else None


def _is_sheet(grid: Grid, child: Grid, name: str) -> bool:
    """Kobo shortens a long form title to make its sheet's name."""
    if grid.file != child.file:
        return child.sheet is None and grid.sheet is None
    is_main = "_parent_index" not in _headers(grid)
    return grid.sheet == name or (is_main and name[:20] == (grid.sheet or "")[:20])
