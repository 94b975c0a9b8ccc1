"""The cells of a table as a spreadsheet saves it."""

import csv
import re
from typing import NamedTuple

from cnftools.formats.parsing import WORD, parse, start_of, tokens
from cnftools.formats.source import Source

_ONE, _ZERO = (
    ("1", "1.0", "1.00", "1,0", "1,00", "true"),
    ("0", "0.0", "0.00", "0,0", "0,00", "false"),
)
_BITS = dict.fromkeys(_ONE, 1) | dict.fromkeys(_ZERO, 0)
_QUOTED = re.compile(r'"[^"]*"')


def bit(cell: str) -> int | None:
    return _BITS.get(cell.lower())


class Record(NamedTuple):
    start: int
    text: str
    separator: str
    cells: list[str]

    def offset(self, column: int) -> int:
        """Where a cell starts in the file."""
        masked = _QUOTED.sub(lambda quoted: "x" * len(quoted[0]), self.text)
        if self.separator == " ":
            starts = [word.start() for word in WORD.finditer(masked)]
        else:
            starts = [0, *(gap.end() for gap in re.finditer(re.escape(self.separator), masked))]
        return self.start + (starts[column] if column < len(starts) else len(self.text))


def read_records(source: Source) -> list[Record]:
    """The records that hold anything, with their cells trimmed."""
    parts = tokens(parse("matrix", source, lambda before, rest: "this quote is never closed"))
    lines = [line for line in parts.get("RECORD", []) if line.strip()]
    declared = [
        line.strip('"')[-1] for line in parts.get("SEPARATOR_LINE", []) if line.strip('"')[4:]
    ]
    separator = declared[0] if declared else _separator([line.value for line in lines])
    records = []
    for line in lines:
        text = line.replace("\t", " ").rstrip() if separator == " " else line.value
        try:
            cells = _split(text, separator)
        except (csv.Error, ValueError) as error:
            raise source.error(start_of(line), f"this row cannot be split: {error}") from None
        if any(cells):
            records.append(Record(start_of(line), text, separator, cells))
    return records


def _split(text: str, separator: str) -> list[str]:
    reader = csv.reader([text.lstrip(" ")], delimiter=separator, skipinitialspace=True)
    return list(map(str.strip, next(reader)))


def _separator(lines: list[str]) -> str:
    """The one that finds the most bits in the last rows. Names may hold any of them."""

    def merit(separator: str) -> tuple[int, int]:
        try:
            rows = [_split(line, separator) for line in lines[-5:]]
        except csv.Error:
            return 0, 0
        bits = sum(bit(cell) is not None for row in rows for cell in row)
        return bits, sum(bool(cell) for row in rows for cell in row)

    # A semicolon goes with decimal commas, which would look like twice as many bits.
    if lines and all(";" in _QUOTED.sub("", line) for line in lines[-5:]) and merit(";")[0]:
        return ";"
    return max(",;\t ", key=merit)
