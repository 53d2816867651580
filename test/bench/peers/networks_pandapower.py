"""Saves pandapower's own networks, unsolved and solved, with its power flow of each and of a sample of its outages."""

import inspect
import json
import logging
import os
import random
import sys
import warnings

import numpy as np
import pandapower as pp
import pandapower.networks as networks

warnings.simplefilter("ignore")
logging.disable(logging.CRITICAL)

SAMPLED = {"line": 6, "trafo": 3, "trafo3w": 1, "gen": 2}
OPTIONS = {"numba": False, "calculate_voltage_angles": True, "init": "dc", "max_iteration": 30}


def makers():
    for name, make in inspect.getmembers(networks, inspect.isfunction):
        needed = [p for p in inspect.signature(make).parameters.values() if p.default is p.empty and p.kind != p.VAR_KEYWORD]
        if make.__module__.startswith("pandapower.networks") and not needed:
            yield name, make
    yield "cigre_mv_with_der", lambda: networks.create_cigre_network_mv(with_der="all")


def solve(net):
    try:
        pp.runpp(net, **OPTIONS)
    except (pp.LoadflowNotConverged, UserWarning):
        return None
    # GridMend's rating is the current that max_loading_percent allows.
    loadings = [0.0]
    for table in ["line", "trafo", "trafo3w"]:
        allowed = net[table].get("max_loading_percent", 100)
        loading = net[f"res_{table}"].loading_percent * 100 / (allowed if np.isscalar(allowed) else allowed.fillna(100))
        loadings += list(loading[np.isfinite(loading)])
    vm = net.res_bus.vm_pu.dropna()
    return {"vm": {str(bus): value for bus, value in vm.items()}, "maxLoadingPct": max(loadings)}


def describe(name, net, folder):
    pp.reset_results(net)
    pp.to_json(net, os.path.join(folder, f"{name}-unsolved.json"))
    intact = solve(net)
    if intact is None:
        return {"name": name}
    pp.to_json(net, os.path.join(folder, f"{name}-solved.json"))
    outages, draw = [], random.Random(1)
    for table, count in SAMPLED.items():
        rows = sorted(net[table].index[net[table].in_service])
        for row in draw.sample(rows, min(count, len(rows))):
            net[table].at[row, "in_service"] = False
            outages.append({"label": f"{table} {row}", "flow": solve(net)})
            net[table].at[row, "in_service"] = True
    return {"name": name, "intact": intact, "outages": outages}


request = json.load(sys.stdin)
results = []
for name, make in makers():
    net = make()
    if isinstance(net, pp.pandapowerNet) and 0 < len(net.bus) <= request["mostBuses"]:
        results.append(describe(name, net, request["folder"]))
print(json.dumps({"version": pp.__version__, "networks": results}))
