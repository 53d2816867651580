"""Solves a conic problem from test/bench/conic.ts with Clarabel, and prints its solve time."""

import json
import sys
import time

import clarabel
import numpy as np
from scipy import sparse


def real_embedding(order):
    """Maps a packed Hermitian matrix A + jB to Clarabel's packed triangle of [[A, -B], [B, A]]."""
    embedding = sparse.lil_matrix((order * (2 * order + 1), order * order))

    def place(row, column):
        return row * (row + 1) // 2 + column

    for row in range(order):
        for column in range(row + 1):
            real = row * row + 2 * column
            embedding[place(row, column), real] = 1
            embedding[place(order + row, order + column), real] = 1
            if column < row:
                embedding[place(order + row, column), real + 1] = 1
                embedding[place(order + column, row), real + 1] = -1
    return embedding


problem = json.load(sys.stdin)
layout, rows = problem["cones"], problem["matrix"]
shape = (len(problem["rightSide"]), len(problem["linear"]))
matrix = sparse.csr_matrix((rows["values"], rows["columns"], rows["starts"]), shape)
plain_rows = layout["zero"] + layout["linear"] + sum(layout["secondOrder"])
embed = sparse.block_diag([sparse.identity(plain_rows), *map(real_embedding, layout["semidefinite"])], "csr")
cones = [
    clarabel.ZeroConeT(layout["zero"]),
    clarabel.NonnegativeConeT(layout["linear"]),
    *map(clarabel.SecondOrderConeT, layout["secondOrder"]),
    *(clarabel.PSDTriangleConeT(2 * order) for order in layout["semidefinite"]),
]
settings = clarabel.DefaultSettings()
settings.verbose = False
settings.max_threads = 1
settings.chordal_decomposition_enable = False  # The cones are the cliques already.

# Clarabel does better with costs near 1 than in $/h.
cost_unit = np.abs(problem["linear"]).max()
quadratic = sparse.diags(np.array(problem["quadratic"]) / cost_unit, format="csc")
linear = np.array(problem["linear"]) / cost_unit
seconds = []
for _ in range(problem["repeats"]):
    solver = clarabel.DefaultSolver(
        quadratic, linear, (embed @ matrix).tocsc(), embed @ problem["rightSide"], cones, settings
    )
    started = time.perf_counter()
    solution = solver.solve()
    seconds.append(time.perf_counter() - started)

print(
    json.dumps(
        {
            "status": str(solution.status),
            "objective": solution.obj_val * cost_unit + problem["constant"],
            "iterations": solution.iterations,
            "seconds": min(seconds),
        }
    )
)
