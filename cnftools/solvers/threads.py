"""Workers on this machine. The kernel releases the GIL, so threads are enough."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor

from cnftools import _kernel
from cnftools.solvers.pieces import Outcome, Piece
from cnftools.solvers.settings import Settings, available_cores
from cnftools.solvers.task import Searcher, Task

SHORT_SLICE, LONG_SLICE = 0.02, 0.15  # seconds, roughly


class Threads:
    def __init__(self, task: Task, settings: Settings, wanted: int = 0) -> None:
        self._problem, self._settings, self._wanted = _kernel.Problem(*task), settings, wanted
        self._jobs = settings.jobs or available_cores()
        self._pool = ThreadPoolExecutor(self._jobs, "cnftools")
        self._lock = threading.Lock()
        self._idle: list[Searcher] = []
        self._all: list[Searcher] = []
        self._closed = False

    def width(self) -> int:
        return self._jobs

    def submit(self, piece: Piece, hurry: bool) -> Future[Outcome]:
        return self._pool.submit(self._run, piece, SHORT_SLICE if hurry else LONG_SLICE)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for searcher in self._all:
                searcher.interrupt()
        self._pool.shutdown(cancel_futures=True)

    def _run(self, piece: Piece, seconds: float) -> Outcome:
        searcher = self._borrow()
        try:
            return searcher.run(piece, seconds, self._wanted)
        finally:
            self._idle.append(searcher)

    def _borrow(self) -> Searcher:
        with self._lock:
            if self._idle:
                return self._idle.pop()
        searcher = Searcher(self._problem, self._settings, self._jobs)
        with self._lock:
            self._all.append(searcher)
            if self._closed:
                searcher.interrupt()
        return searcher
