"""Solves the AC optimal power flow from test/bench/ac-opf.ts with Ipopt, and prints its solve time.

The model is made of CasADi's scalar expressions, its fastest kind, with exact Hessians. Building it is not timed.
"""

import json
import math
import sys

import casadi
from timing import best_cpu_seconds

problem = json.load(sys.stdin)
buses, generators, branches = problem["buses"], problem["generators"], problem["branches"]


def bound(value, absent):
    return absent if value is None else value


vm, va = (casadi.SX.sym(name, buses["count"]) for name in ("vm", "va"))
pg, qg = (casadi.SX.sym(name, generators["count"]) for name in ("pg", "qg"))
active = [buses["pd"][bus] + buses["gs"][bus] * vm[bus] ** 2 for bus in range(buses["count"])]
reactive = [buses["qd"][bus] - buses["bs"][bus] * vm[bus] ** 2 for bus in range(buses["count"])]
for unit, bus in enumerate(generators["bus"]):
    active[bus] -= pg[unit]
    reactive[bus] -= qg[unit]

limits = []
for branch, (start, end, rating) in enumerate(zip(branches["from"], branches["to"], branches["rating"])):
    angle, both = va[start] - va[end], vm[start] * vm[end]
    cos, sin = both * casadi.cos(angle), both * casadi.sin(angle)
    for bus, own, mutual, signed_sin in ((start, "ff", "ft", sin), (end, "tt", "tf", -sin)):
        g_own, b_own, g, b = (branches[part + ends][branch] for ends in (own, mutual) for part in "gb")
        squared = vm[bus] ** 2
        p = g_own * squared + g * cos + b * signed_sin
        q = -b_own * squared + g * signed_sin - b * cos
        active[bus] += p
        reactive[bus] += q
        if rating is not None:
            limits.append(((p**2 + q**2) / (2 * rating), -math.inf, rating / 2))
for pair in problem["pairs"]:
    angle = va[pair["from"]] - va[pair["to"]]
    limits.append((angle, bound(pair["angleMin"], -math.inf), bound(pair["angleMax"], math.inf)))

cost = sum(
    coefficient * pg[term["unit"]] ** degree
    for term in problem["costs"]
    for degree, coefficient in enumerate(term["curve"]["coefficients"])
)
constraints, lower, upper = zip(*[(balance, 0, 0) for balance in active + reactive], *limits)
model = {"x": casadi.vertcat(vm, va, pg, qg), "f": cost, "g": casadi.vertcat(*constraints)}
solver = casadi.nlpsol("opf", "ipopt", model, {"print_time": False, "ipopt": {"print_level": 0, "sb": "yes"}})
arguments = {
    "x0": casadi.DM(problem["start"]),
    "lbx": casadi.DM([bound(value, -math.inf) for value in problem["variables"]["lower"]]),
    "ubx": casadi.DM([bound(value, math.inf) for value in problem["variables"]["upper"]]),
    "lbg": casadi.DM(lower),
    "ubg": casadi.DM(upper),
}

seconds, solution = best_cpu_seconds(lambda _: solver(**arguments), problem["repeats"])
stats = solver.stats()
outcome = {"status": stats["return_status"], "iterations": stats["iter_count"], "objective": float(solution["f"])}
print(json.dumps({**outcome, "seconds": seconds}))
