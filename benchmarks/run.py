"""Measures the named tables, or all, and rewrites them in the docs. Run nothing beside it."""

import re
import sys
from pathlib import Path

from tables import TABLES

DOCS = Path(__file__).parent.parent / "docs"


def as_markdown(rows):
    lines = []
    for row in rows:
        lines.append(f"| {' | '.join(map(str, row))} |")
        print(lines[-1], flush=True)
        if len(lines) == 1:
            lines.append("|---" * len(row) + "|")
    return "\n".join(lines)


def main(wanted):
    known = {table.__name__: (DOCS / page, table) for page in TABLES for table in TABLES[page]}
    if not known.keys() >= set(wanted):
        raise SystemExit(f"the tables are: {' '.join(known)}")
    for name in wanted or known:
        page, table = known[name]
        block = f"<!-- table: {name} -->\n{as_markdown(table())}\n<!-- end -->"
        old = rf"<!-- table: {name} -->.*?<!-- end -->"
        before, after = re.split(old, page.read_text(), flags=re.DOTALL)
        page.write_text(before + block + after)


if __name__ == "__main__":
    main(sys.argv[1:])
