"""Solves the least-move problems from test/bench/schedule.ts with Ipopt, and prints each one's CPU time.

One model of CasADi's scalar expressions, with exact Hessians, serves every hour through its bounds and parameters.
Building it is not timed. Ipopt removes the variables that an hour fixes.
"""

import json
import math
import sys
import time

import casadi

from ac_network import bound, network_equations

problem = json.load(sys.stdin)
buses, hours = problem["buses"], problem["hours"]
count = buses["count"]


def key(injection):
    return injection["role"], injection["balance"], injection["price"] < 0


slots = {name: slot for slot, name in enumerate(sorted({key(each) for hour in hours for each in hour["injections"]}))}
vm, va = casadi.SX.sym("vm", count), casadi.SX.sym("va", count)
values, prices, ratios = (casadi.SX.sym(name, len(slots)) for name in ("value", "price", "ratio"))
active, reactive, limits = network_equations(problem, vm, va)
balances = active + reactive
for (role, balance, _), slot in slots.items():
    balances[balance] -= values[slot]
    if role == "shed":
        balances[count + balance] -= ratios[slot] * values[slot]
model = {
    "x": casadi.vertcat(vm, va, values),
    "p": casadi.vertcat(prices, ratios),
    "f": casadi.dot(prices, values),
    "g": casadi.vertcat(*balances, *(limit for limit, _, _ in limits)),
}


def arguments(hour):
    lower, upper, price, ratio = ([0.0] * len(slots) for _ in range(4))
    for injection in hour["injections"]:
        slot = slots[key(injection)]
        lower[slot], upper[slot] = bound(injection["lower"], -math.inf), bound(injection["upper"], math.inf)
        price[slot], ratio[slot] = injection["price"], injection["reactiveRatio"]
    reach = [0 if bus in problem["references"] else math.inf for bus in range(count)]
    demands = [-load for load in hour["loads"]]
    lists = {
        "x0": hour["start"] + [0] * len(slots),
        "p": price + ratio,
        "lbx": buses["vmin"] + [-angle for angle in reach] + lower,
        "ubx": buses["vmax"] + reach + upper,
        "lbg": demands + [low for _, low, _ in limits],
        "ubg": demands + [high for _, _, high in limits],
    }
    return {name: casadi.DM(numbers) for name, numbers in lists.items()}


runs = {}
for strategy in ("monotone", "adaptive"):
    options = {"print_level": 0, "sb": "yes", "mu_strategy": strategy, "max_iter": 300}
    solver = casadi.nlpsol("move", "ipopt", model, {"print_time": False, "ipopt": options})
    runs[strategy] = []
    for hour in hours:
        given = arguments(hour)
        started = time.process_time()
        solution = solver(**given)
        seconds = time.process_time() - started
        runs[strategy].append({"seconds": seconds, "objective": float(solution["f"]), "solved": solver.stats()["success"]})
print(json.dumps(runs))
