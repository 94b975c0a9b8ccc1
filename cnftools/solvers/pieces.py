"""Pieces of a search: what threads, checkpoints and clusters all hand around."""

from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import NamedTuple, Protocol

from cnftools.ir import Rows
from cnftools.solvers.settings import TICK_SECONDS


class Piece(NamedTuple):
    """A set of solutions, written as decisions: +o chooses option o and -o excludes it.

    It holds the solutions that follow the whole `path`, and, for each fork, those that follow
    the path up to the fork's place and exclude the option chosen there. Each of these parts
    comes with its estimated share of the whole tree.
    """

    path: list[int]
    forks: list[tuple[int, float]]
    share: float

    @property
    def total_share(self) -> float:
        return self.share + sum(share for _, share in self.forks)

    def split(self, extra: int) -> list["Piece"]:
        """Cuts off up to this many forks, nearest the root first: they promise the most work."""
        cut = [Piece([*self.path[:at], -self.path[at]], [], s) for at, s in self.forks[:extra]]
        return [*cut, self._replace(forks=self.forks[extra:])]


WHOLE_TREE = Piece([], [], 1.0)


class Outcome(NamedTuple):
    """What one slice of work on a piece gives: its solutions are these and those of `rest`."""

    found: int
    listed: Rows
    rest: Piece | None
    nodes: int
    share: float  # of the whole tree


class Crew(Protocol):
    """Workers for pieces: threads, or a cluster."""

    def width(self) -> int:
        """How many pieces should be under way at once."""

    def submit(self, piece: Piece, hurry: bool) -> Future[Outcome]:
        """Starts a slice; a short one if others are waiting for its rest."""


def work_through(pieces: list[Piece], crew: Crew) -> Generator[Outcome | None, None, None]:
    """Runs slices until no piece is left, and yields None while it waits.

    `pieces` is kept up to date: at every yield it holds exactly the solutions that no outcome
    so far has reported.
    """
    waiting = list(pieces)
    running: dict[Future[Outcome], Piece] = {}
    slices = 0
    while pieces:
        width = crew.width()
        while waiting and len(running) < width:
            piece = waiting.pop()
            running[crew.submit(piece, hurry=not slices or (width > 1 and not waiting))] = piece
        finished = wait(running, TICK_SECONDS, FIRST_COMPLETED).done
        if not finished:
            yield None
        for future in finished:
            outcome = future.result()
            slices += 1
            pieces.remove(running.pop(future))
            if outcome.rest is not None:
                parts = outcome.rest.split(max(0, 2 * (width - 1) - len(pieces)))
                waiting += parts
                pieces += parts
            yield outcome
