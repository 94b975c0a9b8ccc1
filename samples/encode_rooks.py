"""A hand-made encoding of rooks.dance with two bugs, for docs/proving.md to find."""

clauses, top = [], 16


def at_most_one(options):
    global top
    seen = range(top + 1, top + len(options))  # seen[i]: one of options[: i + 1] is chosen
    top += len(options) - 2
    for i, s in enumerate(seen):
        clauses.extend([(-options[i], s), (-s, -options[i + 1])])
        if i:
            clauses.append((-seen[i - 1], s))


rows = [range(4 * r + 1, 4 * r + 5) for r in range(4)]
columns = [range(c + 1, 17, 4) for c in range(4)]
diagonal = range(1, 16, 5)
clauses.extend(rows + columns)
for line in [*rows, *columns, diagonal]:
    at_most_one(line)

print("p cnf", max(abs(x) for clause in clauses for x in clause), len(clauses))
for clause in clauses:
    print(*clause, 0)
