"""Find a table's header, which may take up to three rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from hibi.surveys.kinds import Kind
from hibi.surveys.reading.detection import Assignment, assign, detect_kinds
from hibi.surveys.reading.grid import Grid
from hibi.surveys.reading.headers import HeaderReader, Meanings
from hibi.surveys.text import plain

MOST_HEADER_ROWS = 3


@dataclass(frozen=True)
class Header:
    row: int
    depth: int
    texts: tuple[str, ...]
    meanings: tuple[Meanings, ...]
    kinds: tuple[Kind, ...]
    assigned: Assignment

    @property
    def end(self) -> int:
        return self.row + self.depth

    @property
    def score(self) -> float:
        return sum(1.5 if meaning.unit else 1 for _, meaning in self.assigned.values())

    @property
    def standing(self) -> int:
        """3 for a whole table, 2 if it lacks a column, 1 for a bare list of dwellings, else 0."""
        if not self.kinds or not self.assigned:
            return 0
        if self.kinds[0].name == "dwellings":
            return int("dwelling" in self.assigned)
        kind = self.kinds[0]
        has_key = self.assigned.keys() >= set(kind.needs) - {"building"}
        if has_key and (len(self.assigned) > 1):
            # "Building: A, Address: B" in a title looks like the header of a list of buildings.
            return 1 if kind.name in ("buildings", "events") else 3
        return 2 if len(self.assigned) > 1 or kind.name == "questionnaire" else 0


def header_at(grid: Grid, row: int, depth: int, reader: HeaderReader, kind: str | None) -> Header:
    lines = [grid.row_texts(line) for line in range(row, row + depth)]
    # In a CSV, what was a merged group is its first cell and then blanks.
    for upper, lower in zip(lines, lines[1:], strict=False):
        for column in range(1, len(upper)):
            if not upper[column] and lower[column] and lower[column - 1]:
                upper[column] = upper[column - 1]
    parts = [list(dict.fromkeys(filter(None, column))) for column in zip(*lines, strict=True)]
    meanings = tuple(reader.meanings(column) for column in parts)
    kinds = detect_kinds(meanings, kind)
    texts = tuple(" ".join(" ".join(column).split()) for column in parts)
    return Header(row, depth, texts, meanings, kinds, assign(meanings, kinds))


def best_header_near(grid: Grid, row: int, reader: HeaderReader, kind: str | None) -> Header:
    """The best of those that include a row. Between equals, the fewest rows win."""
    height = len(grid.codes)
    candidates = [
        header_at(grid, start, depth, reader, kind)
        for depth in range(1, MOST_HEADER_ROWS + 1)
        for start in range(max(row - depth + 1, 0), min(row, height - depth) + 1)
        if depth == 1 or not any(has_number(grid, line) for line in range(start, start + depth))
    ]
    return max(candidates, key=lambda header: (header.standing, header.score, -header.depth))


def first_header(
    grid: Grid, rows: Sequence[int], reader: HeaderReader, kind: str | None
) -> Header | None:
    best = None
    for row in rows:
        if any(reader.meanings([text]) for text in grid.row_texts(row) if text):
            header = best_header_near(grid, row, reader, kind)
            overlaps = best is not None and header.row < best.end
            if best and best.standing == 3 and not overlaps:
                break
            is_fuller = best is not None and header.standing == best.standing and header.score > best.score
            if header.standing > (best.standing if best else 0) or (is_fuller and (overlaps or header.standing < 3)):
                best = header
    return best


def has_number(grid: Grid, row: int) -> bool:
    return any(re.fullmatch(r"[\d.,]+(?:号室?|階|F)?", plain(t)) and t[0] not in "①②③④⑤⑥⑦⑧⑨⑩" for t in grid.row_texts(row))
