"""How large a file may be. `docs/field-data.md` states these."""

from hibi.surveys.faults import FileError

MOST_FILE_MB = 200
MOST_UNPACKED_MB = 1000
MOST_ARCHIVED_FILES = 5000
MOST_ROWS = 3_000_000
MOST_COLUMNS = 500
MOST_CELLS = 40_000_000
MOST_PHOTO_MEGAPIXELS = 120


def check_size(size_bytes: int) -> None:
    if size_bytes > MOST_FILE_MB * 1e6:
        raise FileError("too_large", size=round(size_bytes / 1e6), most=MOST_FILE_MB)


def check_shape(rows: int, columns: int) -> None:
    if rows > MOST_ROWS:
        raise FileError("too_many_rows", most=MOST_ROWS)
    if columns > MOST_COLUMNS:
        raise FileError("too_many_columns", most=MOST_COLUMNS)
    if rows * columns > MOST_CELLS:
        raise FileError("too_many_cells", rows=rows, columns=columns, most=MOST_CELLS)
