"""The 0/1 matrix: a row for each option and a column for each item."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from cnftools.errors import InputError
from cnftools.formats.cells import Record, bit, read_records
from cnftools.formats.dance import Item, split_bounds
from cnftools.formats.parsing import quoted_word
from cnftools.formats.printing import spelled
from cnftools.formats.registry import Document
from cnftools.formats.source import Source
from cnftools.ir import Cover, Rows
from cnftools.ir.limits import MOST_ENTRIES, require_at_most
from cnftools.ir.names import printable

_CORNER = "option"
_SECONDARY = "[secondary]"
# A spreadsheet runs a cell that starts like this; an apostrophe in front keeps it text.
_FORMULA_START = re.compile(r"'*[-=+@\t\r]")


def read(source: Source) -> Document:
    records = _rectangle(source, read_records(source))
    has_header, has_labels = _layout(records)
    body = records[has_header:]
    columns = [
        column
        for column in range(has_labels, len(records[0].cells))
        if any(record.cells[column] for record in records)
    ]
    if not has_header and len(columns) < len(records[0].cells) - has_labels:
        source.note(records[0].start, "a column is wholly blank; it is not read as an item")
    header = records[0] if has_header else None
    declared = [_item(source, header, column, number) for number, column in enumerate(columns, 1)]
    seen: dict[str, int] = {}
    for column, (item, _) in zip(columns, declared, strict=True):
        if seen.setdefault(item.name, column) != column:
            raise source.error(records[0].offset(column), f"item {item.name!r} is named twice")
    order = sorted(range(len(columns)), key=lambda index: declared[index][1])
    items, columns = [declared[index][0] for index in order], [columns[index] for index in order]
    labels = tuple(_unguarded(record.cells[0]) for record in body) if has_labels else ()
    cover = Cover(
        tuple(item.name for item in items),
        Rows.of(_option(source, record, columns) for record in body),
        sum(not secondary for _, secondary in declared),
        [item.low for item in items],
        [item.high for item in items],
        labels=labels if any(label != str(n) for n, label in enumerate(labels, 1)) else None,
    )
    starts = [record.start for record in body]
    return Document(cover, lambda row: source.line_at(starts[row]))


def _rectangle(source: Source, records: list[Record]) -> list[Record]:
    """Skips titles above the table, and evens out what separators leave at the ends of rows."""
    if not records:
        raise source.error(0, "expected rows of 0 and 1")
    filled = [sum(map(bool, record.cells)) for record in records]
    titles = 0
    while max(filled) > 2 and filled[titles] == 1 and _are_names(records[titles].cells):
        titles += 1
    if titles:
        source.note(records[0].start, "this is taken for a title above the table, and skipped")
    first, *rest = records = records[titles:]
    # With blanks between the cells, the empty corner of a header cannot be seen.
    if rest and len(first.cells) + 1 == len(rest[0].cells) and bit(rest[0].cells[0]) is None:
        first.cells.insert(0, "")
    width = len(first.cells)
    while width > 1 and not any(record.cells[width - 1 : width] > [""] for record in records):
        width -= 1
    for record in records:
        if len(record.cells) < width or any(record.cells[width:]):
            cause = f"this row has {len(record.cells)} cells, but the first has {width}"
            raise source.error(record.offset(min(width, len(record.cells))), cause)
        del record.cells[width:]
    return records


def _are_names(cells: Sequence[str]) -> bool:
    """Names have no 0 or 1 among them, unless they count up past both."""
    given = [cell for cell in cells if cell]
    counting = any(given == [str(n + first) for n in range(len(given))] for first in (0, 1))
    bits = sum(bit(cell) is not None for cell in given)
    return bits < len(given) and (bits == 0 or counting)


def _layout(records: list[Record]) -> tuple[bool, bool]:
    """Whether there is a header row, and whether there is a label column."""
    (corner, *top), side = records[0].cells, [record.cells[0] for record in records[1:]]
    blanks_inside = any("" in record.cells[1:] for record in records[1:])
    # pandas and R leave the corner blank, and may number both sides from 0.
    blank_corner = not corner and side and all(top) and all(side) and not blanks_inside
    if corner.lower() == _CORNER or (blank_corner and len(set(top)) == len(top)):
        return True, True
    if _are_names(top) or _are_names([corner, *top]):
        return True, _are_names(side)
    return False, _are_names([corner, *side])


def _item(source: Source, header: Record | None, column: int, number: int) -> tuple[Item, bool]:
    """The item of a column, and whether it is secondary."""
    if header is None:
        return Item(str(number), 1, 1), False
    word = _unguarded(header.cells[column])
    if not word:
        raise source.error(header.offset(column), "this column has no name in the header")
    if word.endswith(_SECONDARY):
        return Item(word.removesuffix(_SECONDARY), 0, 1), True
    try:
        return split_bounds(source, header.start, word) or Item(word, 1, 1), False
    except InputError as error:
        raise source.error(header.offset(column), error.cause) from None


def _option(source: Source, record: Record, columns: list[int]) -> list[int]:
    cells = record.cells
    marked = [item for item, column in enumerate(columns) if cells[column] not in ("0", "")]
    for column in (columns[item] for item in marked):
        if bit(cells[column]) is None:
            hint = f"a header or labels that hold 0 or 1 need {_CORNER!r} in the corner"
            cause = f"expected 0 or 1, found {quoted_word(cells[column])} ({hint})"
            raise source.error(record.offset(column), cause)
    return [item for item in marked if bit(cells[columns[item]])]


def _guarded(text: str) -> str:
    return "'" + text if _FORMULA_START.match(text) else text


def _unguarded(cell: str) -> str:
    return cell.removeprefix("'") if _FORMULA_START.match(cell) else cell


def _headings(cover: Cover) -> list[str]:
    require_at_most(len(cover.items) * len(cover.options), MOST_ENTRIES, "cells in a matrix")
    names = spelled(cover.items, r"\S(.*\S)?", "item", "matrix")
    bounds = zip(names, cover.lower.tolist(), cover.upper.tolist(), strict=True)
    headings = [_heading(*item) for item in islice(bounds, cover.primary_count)]
    return [_CORNER, *headings, *(name + _SECONDARY for name in names[cover.primary_count :])]


def _heading(name: str, low: int, high: int) -> str:
    could_be_misread = name.endswith("]") or "|" in name
    return name if low == high == 1 and not could_be_misread else f"{name}[{low}:{high}]"


def _labelled_rows(cover: Cover) -> Iterator[tuple[str, list[str]]]:
    labels = cover.labels if cover.has_own_labels else None
    for index, option in enumerate(cover.options):
        cells = ["0"] * len(cover.items)
        for item in option:
            cells[item] = "1"
        yield str(index + 1) if labels is None else printable(labels[index]).strip(), cells


def _quoted(cell: str) -> str:
    """Quotes against every separator, since the reader's spreadsheet may split on any."""
    cell = _guarded(cell)
    return '"' + cell.replace('"', '""') + '"' if re.search(r'[,;" ]', cell) else cell


def write(cover: Cover) -> Iterator[bytes]:
    yield (",".join(map(_quoted, _headings(cover))) + "\n").encode()
    for label, cells in _labelled_rows(cover):
        yield (",".join([_quoted(label), *cells]) + "\n").encode()


def aligned(cover: Cover) -> Iterator[str]:
    """The lines of the matrix as a table for the eye."""
    corner, *headings = _headings(cover)
    label_width = max([len(corner), *(len(label) for label, _ in _labelled_rows(cover))])
    for label, cells in chain([(corner, headings)], _labelled_rows(cover)):
        padded = (cell.rjust(len(heading)) for cell, heading in zip(cells, headings, strict=True))
        yield " ".join([label.ljust(label_width), *padded])
