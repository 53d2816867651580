"""Solves the AC optimal power flow from test/bench/ac-opf.ts with Ipopt, and prints its solve time.

The model is made of CasADi's scalar expressions, its fastest kind, with exact Hessians. Building it is not timed.
"""

import json
import math
import sys

import casadi
from ac_network import bound, network_equations
from timing import best_cpu_seconds

problem = json.load(sys.stdin)
buses, generators = problem["buses"], problem["generators"]

vm, va = (casadi.SX.sym(name, buses["count"]) for name in ("vm", "va"))
pg, qg = (casadi.SX.sym(name, generators["count"]) for name in ("pg", "qg"))
active, reactive, limits = network_equations(problem, vm, va)
active = [outflow + load for outflow, load in zip(active, buses["pd"])]
reactive = [outflow + load for outflow, load in zip(reactive, buses["qd"])]
for unit, bus in enumerate(generators["bus"]):
    active[bus] -= pg[unit]
    reactive[bus] -= qg[unit]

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
