"""Strengths for a table of columns, in any file format that field data may take."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hibi.analytics.core.members.column import (
    Column,
    ShearFormula,
    flexural_strength_kn,
    shear_strength_kn,
)
from hibi.analytics.motion_files import loaded
from hibi.errors import RefusedError
from hibi.surveys.faults import CellError, Fault, Faults, FileError
from hibi.surveys.options import DecimalMark
from hibi.surveys.reading.files import Source, open_file
from hibi.surveys.reading.grid import Grid
from hibi.surveys.reading.numbers import decimal_marks_shown, read_amount
from hibi.surveys.text import compact, folded, is_dash
from hibi.surveys.vocabulary import pattern, special_values
from hibi.words import Phrase, phrase

MEASURED = "measured_peak_kn"
# The bounds are wide, and there to catch a value in the wrong unit.
RANGES = {
    "depth_mm": (50, 10_000),
    "width_mm": (50, 10_000),
    "effective_depth_mm": (25, 10_000),
    "shear_span_mm": (25, 50_000),
    "tension_bar_area_mm2": (10, 1e6),
    "total_bar_area_mm2": (20, 2e6),
    "bar_yield_mpa": (150, 2000),
    "hoop_ratio": (0, 0.06),
    "hoop_yield_mpa": (0, 2000),
    "concrete_mpa": (5, 200),
    "axial_kn": (-1e6, 1e6),
    MEASURED: (0.1, 1e6),
}
NEEDED = [name for name in RANGES if name != MEASURED]
MOST_TITLE_ROWS = 60
BAR_AREA_ROUNDING = 1.01


def member_rows(
    file: Path | Source, formula: ShearFormula = "mean", decimal: DecimalMark | None = None
) -> list[dict[str, Any]]:
    """With `measured_over_computed`, if the table has measured peaks."""
    source, faults = loaded(file), Faults()
    try:
        opened = open_file(source)
    except FileError as error:
        raise RefusedError(Fault(error.cause, source.name, row=error.row).text()) from None
    grids = [grid for grid in opened.grids if grid.sheet not in opened.hidden]
    tables = [table for grid in grids if (table := _find_table(grid, faults))]
    rows = [row for table in tables for row in table.strengths(formula, decimal)]
    if not rows and not faults:
        faults.add(Fault(phrase("member_table.none", names=", ".join(NEEDED)), source.name))
    if faults:
        raise RefusedError("\n".join(fault.text() for fault in faults.in_order()))
    if all(row["measured_over_computed"] is None for row in rows):
        for row in rows:
            del row["measured_over_computed"]
    return rows


@dataclass
class _Table:
    grid: Grid
    header_row: int
    columns: dict[str, int]
    faults: Faults

    def fault(self, row: int, name: str | None, cause: Phrase) -> None:
        column = self.columns[name] + 1 if name else None
        self.faults.add(Fault(cause, self.grid.file, self.grid.sheet, row + 1, column))

    def strengths(self, formula: ShearFormula, decimal: DecimalMark | None) -> list[dict[str, Any]]:
        rows, results = self._data_rows(), []
        marks = self._marks(rows, decimal)
        for count, row in enumerate(rows, 1):
            values = {name: self._number(row, name, marks) for name in RANGES}
            given = {name: value for name in NEEDED if (value := values[name]) is not None}
            if len(given) < len(NEEDED) or not self._is_sound(row, column := Column(**given)):
                continue
            try:
                flexure_kn = flexural_strength_kn(column)
            except RefusedError:
                flexure_kn = 0.0
            shear_kn, measured_kn = shear_strength_kn(column, formula), values[MEASURED]
            if (least_kn := min(flexure_kn, shear_kn)) <= 0:
                self.fault(row, "axial_kn", phrase("member_table.axial"))
                continue
            name = self._text(row, "member")
            results.append(
                {
                    "member": name or str(count),
                    "qmu_kn": flexure_kn,
                    "qsu_kn": shear_kn,
                    "strength_kn": least_kn,
                    "failure_mode": "shear" if shear_kn < flexure_kn else "flexure",
                    "measured_over_computed": measured_kn and measured_kn / least_kn,
                }
            )
        return results

    def _text(self, row: int, name: str) -> str:
        return self.grid.row_texts(row)[self.columns[name]] if name in self.columns else ""

    def _data_rows(self) -> list[int]:
        header, rows = self.grid.row_texts(self.header_row), []
        for row in range(self.header_row + 1, len(self.grid.codes)):
            texts = self.grid.row_texts(row)
            filled = [folded(text) for text in texts if text]
            is_remark = len(filled) == 1 and pattern("remark").fullmatch(filled[0])
            if any(texts[column] for column in range(len(header)) if not header[column]):
                self.fault(row, None, phrase("member_table.long_row"))
            elif filled and texts != header and not is_remark:
                rows += [] if pattern("total").fullmatch(filled[0]) else [row]
        return rows

    def _marks(self, rows: list[int], decimal: DecimalMark | None) -> dict[str, DecimalMark]:
        numeric = [column for name, column in self.columns.items() if name in RANGES]
        cells = (self.grid.values[code] for code in self.grid.codes[rows][:, numeric].ravel())
        shown = {decimal} if decimal else decimal_marks_shown(cells)
        return dict.fromkeys(",.", *shown) if len(shown) == 1 else {}

    def _number(self, row: int, name: str, marks: dict[str, DecimalMark]) -> float | None:
        text, (least, most) = self._text(row, name), RANGES[name]
        try:
            if not text or is_dash(folded(text)) or folded(text) in special_values("unmeasured"):
                if name != MEASURED:
                    self.fault(row, name, phrase("member_table.blank", field=name))
                return None
            cell = self.grid.values[self.grid.codes[row, self.columns[name]]]
            value, unit = read_amount(cell, marks)
            if unit and not name.endswith(f"_{unit.name}"):
                raise CellError("wrong_unit")
            if not least <= value <= most:
                raise CellError("out_of_range", least=least, most=most)
        except CellError as error:
            self.fault(
                row, name, phrase(f"cell.{error.key}", field=name, text=text, **error.values)
            )
            return None
        return value

    def _is_sound(self, row: int, column: Column) -> bool:
        if not column.depth_mm / 2 < column.effective_depth_mm < column.depth_mm:
            self.fault(row, "effective_depth_mm", phrase("member_table.effective_depth"))
        elif 2 * column.tension_bar_area_mm2 > BAR_AREA_ROUNDING * column.total_bar_area_mm2:
            self.fault(row, "total_bar_area_mm2", phrase("member_table.bars"))
        else:
            return True
        return False


def _find_table(grid: Grid, faults: Faults) -> _Table | None:
    known = {compact(name): name for name in ("member", *RANGES)}
    for row in range(min(len(grid.codes), MOST_TITLE_ROWS)):
        names = [known.get(re.sub(r"\^", "", compact(text))) for text in grid.row_texts(row)]
        found = [name for name in names if name]
        if len(found) < 3:
            continue
        table = _Table(grid, row, {name: names.index(name) for name in found}, faults)
        if missing := [name for name in NEEDED if name not in found]:
            table.fault(row, None, phrase("member_table.missing", names=", ".join(missing)))
        elif twice := [name for name in table.columns if found.count(name) > 1]:
            table.fault(row, twice[0], phrase("member_table.twice", field=twice[0]))
        else:
            return table
        break
    return None
