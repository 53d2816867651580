"""lightsim2grid's plain power flow from the stored voltages, on a model that has not been solved before."""

import json
import sys

import numpy as np
from lightsim2grid.algorithm import AlgorithmType
from lightsim2grid.network import init_from_matpower
from timing import best_cpu_seconds

problem = json.load(sys.stdin)
tables = {name: np.array(problem[name], dtype=float) for name in ("bus", "gen", "branch")}
unsolved = init_from_matpower({**tables, "baseMVA": problem["baseMVA"]})
stored = tables["bus"][:, 7] * np.exp(1j * np.radians(tables["bus"][:, 8]))


def timed(algorithm):
    def prepare():
        model = unsolved.copy()
        model.change_algorithm(algorithm)
        return model

    tolerance_mva = problem["tolerance"] * problem["baseMVA"]
    return best_cpu_seconds(lambda model: model.ac_pf(stored.copy(), 30, tolerance_mva), problem["repeats"], prepare)


seconds, voltages = min(map(timed, (AlgorithmType.NRSing_KLU, AlgorithmType.NR_KLU)), key=lambda run: run[0])
print(json.dumps({"seconds": seconds, "vm": np.abs(voltages[: len(stored)]).tolist()}))
