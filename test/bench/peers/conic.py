"""Solves a conic problem from test/bench/conic.ts with Clarabel, and prints its solve time.

Clarabel has no Hermitian cones, so each becomes a real one, in the way that the problem's `form` names.
"""

import json
import sys

import clarabel
import numpy as np
from scipy import sparse
from timing import best_cpu_seconds


def place(row, column):
    """In Clarabel's packed triangle."""
    return row * (row + 1) // 2 + column


def doubled(order):
    """A + jB is semidefinite if [[A, -B], [B, A]] is. Returns that matrix's order, and its maps from old and new variables."""
    embedding = sparse.lil_matrix((place(2 * order, 0), order * order))
    for row in range(order):
        for column in range(row + 1):
            real = row * row + 2 * column
            embedding[place(row, column), real] = 1
            embedding[place(order + row, order + column), real] = 1
            if column < row:
                embedding[place(order + row, column), real + 1] = 1
                embedding[place(order + column, row), real + 1] = -1
    return 2 * order, embedding, sparse.lil_matrix((embedding.shape[0], 0))


def smallest(order):
    """Sums of (x + jy)(x + jy)^H with y[0] = 0 give every semidefinite A + jB, so [[xx', xy'], [yx', yy']] needs one row less.

    A = xx' + yy' and B = yx' - xy' leave yy' and a triangle of yx' free, as new variables.
    """
    size, y = 2 * order - 1, order - 1
    embedding = sparse.lil_matrix((place(size, 0), order * order))
    free = sparse.lil_matrix((place(size, 0), order * (order - 1)))
    for row in range(order):
        for column in range(row + 1):
            real = row * row + 2 * column
            embedding[place(row, column), real] = 1
            if column < row:
                embedding[place(y + row, column), real + 1] = 1
            if column == 0:
                continue
            new = 2 * place(row - 1, column - 1)
            free[place(row, column), new] = -1
            free[place(y + row, y + column), new] = 1
            free[place(y + row, column), new + 1] = free[place(y + column, row), new + 1] = 1
    return size, embedding, free


problem = json.load(sys.stdin)
layout, rows, form = problem["cones"], problem["matrix"], problem["form"]
shape = (len(problem["rightSide"]), len(problem["linear"]))
matrix = sparse.csr_matrix((rows["values"], rows["columns"], rows["starts"]), shape)
plain_rows = layout["zero"] + layout["linear"] + sum(layout["secondOrder"])
blocks = [{"2k": doubled, "2k-1": smallest}[form["cones"]](order) for order in layout["semidefinite"]]
embed = sparse.block_diag([sparse.identity(plain_rows), *(embedding for _, embedding, _ in blocks)], "csr")
added = sparse.block_diag([sparse.csr_matrix((plain_rows, 0)), *(free for _, _, free in blocks)], "csr")
cones = [
    clarabel.ZeroConeT(layout["zero"]),
    clarabel.NonnegativeConeT(layout["linear"]),
    *map(clarabel.SecondOrderConeT, layout["secondOrder"]),
    *(clarabel.PSDTriangleConeT(size) for size, _, _ in blocks),
]
settings = clarabel.DefaultSettings()
settings.verbose = False
settings.max_threads = 1
settings.direct_solve_method = form["factor"]
settings.chordal_decomposition_enable = False  # The cones are the cliques already.

# Clarabel does better with costs near 1 than in $/h.
cost_unit = np.abs(problem["linear"]).max()
quadratic, linear = (np.pad(problem[name], (0, added.shape[1])) / cost_unit for name in ("quadratic", "linear"))
arguments = (
    sparse.diags(quadratic, format="csc"), linear, sparse.hstack([embed @ matrix, added], "csc"),
    embed @ problem["rightSide"], cones, settings,
)
seconds, solution = best_cpu_seconds(
    lambda solver: solver.solve(), problem["repeats"], lambda: clarabel.DefaultSolver(*arguments)
)
objective = solution.obj_val * cost_unit + problem["constant"]
print(json.dumps({"status": str(solution.status), "objective": objective, "iterations": solution.iterations, "seconds": seconds}))
