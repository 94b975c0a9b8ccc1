"""A board as text and as SVG."""

from collections.abc import Iterator
from html import escape

from cnftools.puzzles.puzzle import Board, Cell

# Light enough for black text. Each is a number in the colour cube of a 256-colour terminal.
_PALETTE = (223, 180, 153, 151, 217, 183, 229, 116, 216, 147, 186, 218, 159, 114)
_CUBE = (0, 95, 135, 175, 215, 255)
_JUNCTIONS = " ╵╷│╴┘┐┤╶└┌├─┴┬┼"  # by the walls that meet: up 1, down 2, left 4, right 8
_SIDE, _MARGIN = 36, 6

Place = tuple[int, int]


def _wall(board: Board, one: Place, other: Place) -> bool:
    regions = [board[place].region if place in board else None for place in (one, other)]
    return regions[0] != regions[1]


def _extent(board: Board) -> tuple[range, range]:
    """Rows and columns, each with one more for the wall that follows the last."""
    rows, columns = zip(*board, strict=True)
    return range(min(rows), max(rows) + 2), range(min(columns), max(columns) + 2)


def _colour_number(tint: int) -> int:
    return _PALETTE[tint % len(_PALETTE)]


def as_text(board: Board, coloured: bool) -> str:
    """Lines of walls appear only where the board has a wall."""
    rows, columns = _extent(board)
    width = max(len(cell.text) for cell in board.values())
    walled = {c for c in columns if any(_wall(board, (r, c - 1), (r, c)) for r in rows)}
    if 2 * len(walled) > len(columns):
        walled = set(columns)  # a few gaps left out would only make the squares uneven

    def paint(text: str, cell: Cell | None) -> str:
        if not coloured or cell is None or cell.tint is None:
            return text
        return f"\x1b[{'1;' * cell.bold}38;5;16;48;5;{_colour_number(cell.tint)}m{text}\x1b[0m"

    def between_rows(r: int, c: int) -> str:
        here, above, left, corner = (r, c), (r - 1, c), (r, c - 1), (r - 1, c - 1)
        arms = (corner, above), (left, here), (corner, left), (above, here)
        junction = _JUNCTIONS[sum(_wall(board, *arm) << bit for bit, arm in enumerate(arms))]
        junction = paint(junction, board.get(here)) if junction == " " else junction
        is_wall = _wall(board, above, here)
        edge = "─" * (width + 2) if is_wall else paint(" " * (width + 2), board.get(here))
        return junction * (c in walled) + edge

    def within_row(r: int, c: int) -> str:
        cell = board.get((r, c))
        edge = "│" if _wall(board, (r, c - 1), (r, c)) else paint(" ", cell)
        return edge * (c in walled) + paint(f" {cell.text if cell else '':>{width}} ", cell)

    lines = []
    for r in rows:
        if any(_wall(board, (r - 1, c), (r, c)) for c in columns):
            lines.append("".join(between_rows(r, c) for c in columns).rstrip())
        lines.append("".join(within_row(r, c) for c in columns).rstrip())
    return "\n".join(lines[:-1]) + "\n"


def as_svg(boards: list[Board]) -> str:
    """The boards one below the other."""
    shapes, top, width = [], 0, 0
    for board in boards:
        rows, columns = _extent(board)
        x, y = _MARGIN - columns[0] * _SIDE, top + _MARGIN - rows[0] * _SIDE
        shapes += [f'<g transform="translate({x} {y})">', *_svg_shapes(board), "</g>"]
        top += (len(rows) - 1) * _SIDE + 2 * _MARGIN
        width = max(width, (len(columns) - 1) * _SIDE + 2 * _MARGIN)
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{top}" '
        f'viewBox="0 0 {width} {top}" font-family="sans-serif" text-anchor="middle">'
    )
    backdrop = '<rect width="100%" height="100%" fill="white"/>'
    return "\n".join([opening, backdrop, *shapes, "</svg>\n"])


def _svg_shapes(board: Board) -> Iterator[str]:
    for (r, c), cell in sorted(board.items()):
        x, y = c * _SIDE, r * _SIDE
        yield (
            f'<rect x="{x}" y="{y}" width="{_SIDE}" height="{_SIDE}" fill="{_fill(cell)}" '
            'stroke="black" stroke-opacity="0.12"/>'
        )
        if cell.text != ".":
            size = min(18, 48 // max(len(cell.text), 1))
            weight = ' font-weight="bold"' * cell.bold
            position = f'x="{x + _SIDE // 2}" y="{y + _SIDE // 2 + size // 3}"'
            yield f'<text {position} font-size="{size}"{weight}>{escape(cell.text)}</text>'
    rows, columns = _extent(board)
    walls = [
        f"M{c * _SIDE} {r * _SIDE}{direction}{_SIDE}"
        for r in rows
        for c in columns
        for direction, neighbour in (("h", (r - 1, c)), ("v", (r, c - 1)))
        if _wall(board, neighbour, (r, c))
    ]
    yield f'<path d="{"".join(walls)}" stroke="#222" stroke-width="2.5" stroke-linecap="round"/>'


def _fill(cell: Cell) -> str:
    if cell.tint is None:
        return "white"
    number = _colour_number(cell.tint)
    return "#" + "".join(f"{_CUBE[(number - 16) // step % 6]:02x}" for step in (36, 6, 1))
