"""Times pandapower's WLS estimator on the network and measurements given as JSON on stdin.

Only its iterations are timed. Converting its tables and writing its results are not. Nor is the kernel's time: the
page faults of its dense temporaries can take several times as long as its own work.
"""

import copy
import json
import logging
import math
import resource
import sys
import warnings

import pandapower
import pandas
from pandapower.estimation.algorithm.base import WLSAlgorithm
from pandapower.estimation.ppc_conversion import pp2eppci
from timing import best_cpu_seconds

KV = 100.0
MEMORY_LIMIT_BYTES = 18 * 2**30
REPEATS = 3


def build(problem):
    """Every bus has one voltage level, so that a tap is a transformer's rated ratio."""
    base = problem["baseMva"]
    ohms = KV**2 / base
    net = pandapower.create_empty_network(sn_mva=base)
    pandapower.create_buses(net, len(problem["gs"]), KV)
    for bus in problem["references"]:
        pandapower.create_ext_grid(net, bus)
    branches = pandas.DataFrame(problem["branches"])
    is_line = (branches["tap"] == 1) & (branches["shift"] == 0)
    lines, transformers = branches[is_line], branches[~is_line]
    pandapower.create_lines_from_parameters(
        net, lines["from"].values, lines["to"].values, 1.0, lines["r"].values * ohms, lines["x"].values * ohms,
        lines["b"].values / ohms / (2 * math.pi * net.f_hz) * 1e9, 100.0, index=lines.index.values,
    )
    impedance = (transformers["r"] ** 2 + transformers["x"] ** 2) ** 0.5 * transformers["x"] / transformers["x"].abs()
    pandapower.create_transformers_from_parameters(
        net, transformers["from"].values, transformers["to"].values, base, transformers["tap"].values * KV, KV,
        100 * transformers["r"].values, 100 * impedance.values, 0.0, 0.0,
        shift_degree=transformers["shift"].values, index=transformers.index.values,
    )
    # pandapower's transformers take no charging, so it moves to their buses.
    susceptances = list(problem["bs"])
    for _, row in transformers.iterrows():
        susceptances[int(row["from"])] += row["b"] / 2 / row["tap"] ** 2
        susceptances[int(row["to"])] += row["b"] / 2
    pandapower.create_shunts(
        net, net.bus.index.values, q_mvar=[-base * b for b in susceptances], p_mw=[base * g for g in problem["gs"]]
    )
    net.measurement = measurements(problem, is_line).astype(net.measurement.dtypes.to_dict())
    return net


def measurements(problem, is_line):
    """A deviation of 1 p.u. on everything. Bus powers count consumption as positive."""
    base, given = problem["baseMva"], problem["measured"]
    rows = [("v", "bus", bus, value, 1.0, None) for bus, value in enumerate(given["vm"])]
    for kind in "pq":
        rows += [(kind, "bus", bus, -base * value, base, None) for bus, value in enumerate(given[kind])]
        for end, line_side, transformer_side in (("f", "from", "hv"), ("t", "to", "lv")):
            for branch, value in enumerate(given[kind + end]):
                element, side = ("line", line_side) if is_line[branch] else ("trafo", transformer_side)
                rows.append((kind, element, branch, base * value, base, side))
    columns = ["measurement_type", "element_type", "element", "value", "std_dev", "side"]
    return pandas.DataFrame(rows, columns=columns).assign(name=None)


def user_seconds():
    return resource.getrusage(resource.RUSAGE_SELF).ru_utime


def run(problem):
    net, _, converted = pp2eppci(build(problem), calculate_voltage_angles=True, zero_injection="aux_bus")
    solver = WLSAlgorithm(tolerance=1e-6, maximum_iterations=50)
    seconds, fit = best_cpu_seconds(solver.estimate, REPEATS, lambda: copy.deepcopy(converted), user_seconds)
    if not solver.successful:
        return {"failure": "no convergence"}
    places = net._pd2ppc_lookups["bus"][net.bus.index.values]
    return {"seconds": seconds, "state": fit.v[places].tolist() + fit.delta[places].tolist()}


warnings.simplefilter("ignore")
logging.disable(logging.CRITICAL)
resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT_BYTES, MEMORY_LIMIT_BYTES))
try:
    print(json.dumps(run(json.load(sys.stdin))))
except MemoryError:
    print(json.dumps({"failure": f"needs over {MEMORY_LIMIT_BYTES >> 30} GB"}))
