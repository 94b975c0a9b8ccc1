"""Everything that cnftools raises or warns of."""

import warnings


class CnftoolsError(Exception):
    """The root of every error. Raised as it is for a request that cannot be met."""


class InvalidProblem(CnftoolsError, ValueError):
    """A formula or cover that breaks the rules of its kind, or a stated limit."""


class InputError(CnftoolsError):
    """A file that cannot be read. `line` and `column` count from 1; 0 means the whole file."""

    def __init__(
        self, file: str, cause: str, line: int = 0, column: int = 0, excerpt: str = ""
    ) -> None:
        super().__init__(file, cause, line, column, excerpt)
        self.file, self.cause, self.line, self.column = file, cause, line, column
        self.excerpt = excerpt

    def __str__(self) -> str:
        if not self.line:
            return f"{self.file}: {self.cause}"
        return f"{self.file}:{self.line}:{self.column}: {self.cause}\n{self.excerpt}"


class NotASolution(CnftoolsError):
    """An answer that breaks an item or a clause of its problem."""


class Stopped(CnftoolsError):
    """The time ran out. At least `lower_bound` solutions exist."""

    def __init__(self, lower_bound: int = 0) -> None:
        super().__init__(lower_bound)
        self.lower_bound = lower_bound

    def __str__(self) -> str:
        return "the time limit was reached"


class CnftoolsWarning(UserWarning):
    """An oddity in the input, or something that a conversion has to drop."""


def warn(message: str) -> None:
    warnings.warn(message, CnftoolsWarning, stacklevel=2)
