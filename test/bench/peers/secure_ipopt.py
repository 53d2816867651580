"""Solves one round of a secure hour from test/bench/secure.ts with Ipopt, on a whole copy of the grid for each outage.

After an outage, generators share the change by headroom and plants hold their voltage within their reactive limits.
The switch at a limit is a penalised complementarity. Limits after an outage have dear slacks. The model is of CasADi's
scalar expressions, with exact Hessians, and building it is not timed. The intact grid starts from the last round.
"""

import json
import math
import sys
import time

import casadi

from ac_network import bound, network_equations

PENALTY = 1000

problem = json.load(sys.stdin)
buses, units, after = problem["buses"], problem["units"], problem["after"]
count = buses["count"]
variables, constraints = [], []


def variable(lower, upper, start):
    symbol = casadi.SX.sym(f"x{len(variables)}")
    variables.append((symbol, lower, upper, min(max(start, lower), upper)))
    return symbol


def voltages(low, high):
    reach = [0 if bus in problem["references"] else math.inf for bus in range(count)]
    vm = [variable(low[bus], high[bus], problem["start"][bus]) for bus in range(count)]
    va = [variable(-reach[bus], reach[bus], problem["start"][count + bus]) for bus in range(count)]
    return vm, va


def balance(grid, vm, va, outputs, mvar):
    active, reactive, limits = network_equations(grid, vm, va)
    for unit, output in zip(units, outputs):
        active[unit["bus"]] -= output
    for bus, output in mvar.items():
        reactive[bus] -= output
    constraints.extend((flow + load, 0, 0) for flow, load in zip(active + reactive, problem["loads"]))
    return limits


plants = {}
for unit in units:
    plant = plants.setdefault(unit["bus"], {"qmin": 0, "qmax": 0, "qg": 0})
    for key in plant:
        plant[key] += unit[key]


def reactive_outputs():
    return {bus: variable(plant["qmin"], plant["qmax"], plant["qg"]) for bus, plant in plants.items()}


vm, va = voltages(buses["vmin"], buses["vmax"])
ups = [variable(0, unit["pmax"] - unit["dispatch"], unit["pg"] - unit["dispatch"]) for unit in units]
downs = [variable(0, unit["dispatch"] - unit["pmin"], unit["dispatch"] - unit["pg"]) for unit in units]
outputs = [unit["dispatch"] + up - down for unit, up, down in zip(units, ups, downs)]
mvar = reactive_outputs()
constraints.extend(balance(problem, vm, va, outputs, mvar))
objective = sum(ups) + sum(downs)

for opened in problem["outages"]:
    branches = {name: list(column) for name, column in problem["branches"].items() if isinstance(column, list)}
    branches["rating"] = list(after["rating"])
    for term in ("gff", "bff", "gft", "bft", "gtf", "btf", "gtt", "btt"):
        branches[term][opened] = 0
    branches["rating"][opened] = None
    own_vm, own_va = voltages([0.5] * count, [1.5] * count)
    rise, fall, slack = variable(0, 1, 0), variable(0, 1, 0), variable(0, math.inf, 0)
    objective += PENALTY * (rise * fall + slack)
    shared = [
        output + rise * unit["rises"] * (unit["pmax"] - output) - fall * (output - unit["pmin"])
        for unit, output in zip(units, outputs)
    ]
    own_mvar = reactive_outputs()
    for bus, plant in plants.items():
        if plant["qmax"] == plant["qmin"]:
            continue
        above, below = variable(0, math.inf, 0), variable(0, math.inf, 0)
        constraints.append((own_vm[bus] - vm[bus] - above + below, 0, 0))
        objective += PENALTY * (above * (own_mvar[bus] - plant["qmin"]) + below * (plant["qmax"] - own_mvar[bus]))
    grid = {"buses": buses, "branches": branches, "pairs": []}
    constraints.extend((flow - slack, low, high) for flow, low, high in balance(grid, own_vm, own_va, shared, own_mvar))
    for bus in range(count):
        constraints.append((own_vm[bus] + slack / 10, bound(after["vmin"][bus], -math.inf), math.inf))
        constraints.append((own_vm[bus] - slack / 10, -math.inf, bound(after["vmax"][bus], math.inf)))

symbols, lower, upper, start = zip(*variables)
rows, low, high = zip(*constraints)
model = {"x": casadi.vertcat(*symbols), "f": objective, "g": casadi.vertcat(*rows)}
read = casadi.Function("read", [model["x"]], [casadi.vertcat(*vm, *va), casadi.vertcat(*outputs), casadi.vertcat(*mvar.values())])
options = {"print_level": 0, "sb": "yes", "mu_strategy": problem["strategy"], "tol": 1e-6, "max_iter": 1000}
solver = casadi.nlpsol("secure", "ipopt", model, {"print_time": False, "ipopt": options})
started = time.process_time()
solution = solver(x0=start, lbx=lower, ubx=upper, lbg=low, ubg=high)
seconds = time.process_time() - started
state, pg, qg = (part.full().ravel().tolist() for part in read(solution["x"]))
print(json.dumps({"seconds": seconds, "solved": solver.stats()["success"], "state": state, "pg": pg, "qg": dict(zip(plants, qg))}))
