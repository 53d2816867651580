"""The dispatch of MATPOWER's DC-OPF for each set of loads, by HiGHS. It prints null where there is no solution."""

import json
import sys

import highspy
import numpy as np
import scipy.sparse as sparse

request = json.load(sys.stdin)


def solve_all(case, scenarios):
    base = case["baseMva"]
    place = {bus["id"]: at for at, bus in enumerate(case["buses"])}
    units = [unit for unit in case["generators"] if unit["inService"]]
    lines = [line for line in case["branches"] if line["inService"]]

    def column(rows, key, absent=np.nan):
        return np.array([absent if row[key] is None else row[key] for row in rows], dtype=float)

    def incidence(rows, key):
        ends = [place[row[key]] for row in rows]
        return sparse.csr_matrix((np.ones(len(rows)), (range(len(rows)), ends)), shape=(len(rows), len(place)))

    across = incidence(lines, "from") - incidence(lines, "to")
    susceptances = 1 / (column(lines, "x") * column(lines, "tap"))
    flows = sparse.diags(susceptances) @ across
    shifted = susceptances * np.radians(column(lines, "shift"))
    ratings = column(lines, "rating", np.inf) / base
    terms = np.array([(unit["cost"]["coefficients"] + [0, 0, 0])[:3] for unit in units])
    is_reference = np.array([bus["type"] == "reference" for bus in case["buses"]])
    # Angles are left out through the PTDF, so that the program is small and strictly convex where the costs are.
    free = np.flatnonzero(~is_reference)
    angles = np.zeros((len(place), len(place)))
    angles[np.ix_(free, free)] = np.linalg.inv((across.T @ flows).toarray()[np.ix_(free, free)])
    by_injection = across @ angles
    by_unit = by_injection @ incidence(units, "bus").T
    at_ratings = np.sort([(shifted - ratings) / susceptances, (shifted + ratings) / susceptances], axis=0)
    least = np.maximum(at_ratings[0], np.radians(column(lines, "angleMin", -np.inf)))
    most = np.minimum(at_ratings[1], np.radians(column(lines, "angleMax", np.inf)))
    size = np.abs(susceptances)
    matrix = sparse.csc_matrix(np.vstack([np.ones(len(units)), size[:, None] * by_unit]))

    for loads in scenarios:
        demand = np.array(loads) + column(case["buses"], "gs") / base
        idle = by_injection @ (across.T @ shifted - demand)
        model = highspy.HighsModel()
        program = model.lp_
        program.num_row_, program.num_col_ = matrix.shape
        program.col_cost_ = terms[:, 1]
        program.col_lower_, program.col_upper_ = column(units, "pmin") / base, column(units, "pmax") / base
        program.row_lower_ = np.append(demand.sum(), size * (least - idle))
        program.row_upper_ = np.append(demand.sum(), size * (most - idle))
        program.a_matrix_.start_, program.a_matrix_.index_, program.a_matrix_.value_ = matrix.indptr, matrix.indices, matrix.data
        if terms[:, 2].any():
            curvature = sparse.diags(2 * terms[:, 2] * base).tocsc()
            model.hessian_.dim_ = len(units)
            model.hessian_.start_, model.hessian_.index_, model.hessian_.value_ = curvature.indptr, curvature.indices, curvature.data
        highs = highspy.Highs()
        highs.silent()
        highs.passModel(model)
        highs.run()
        yield list(highs.getSolution().col_value) if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


print(json.dumps([list(solve_all(case, request["loads"])) for case in request["cases"]]))
