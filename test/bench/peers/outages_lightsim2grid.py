"""lightsim2grid's contingency analysis of the listed branch outages, with its faster KLU solver, on one thread."""

import json
import sys
import time

import numpy as np
from lightsim2grid.algorithm import AlgorithmType
from lightsim2grid.contingencyAnalysis import ContingencyAnalysisCPP
from lightsim2grid.network import init_from_matpower

ITERATIONS = 10
TRIAL_SHARE = 10

problem = json.load(sys.stdin)
tables = {name: np.array(problem[name], dtype=float) for name in ("bus", "gen", "branch")}
tolerance_mva = problem["tolerance"] * problem["baseMVA"]
model = init_from_matpower({**tables, "baseMVA": problem["baseMVA"]})
stored = tables["bus"][:, 7] * np.exp(1j * np.radians(tables["bus"][:, 8]))
intact = model.ac_pf(stored, 30, tolerance_mva)

# It numbers the lines first, and then the transformers.
is_transformer = (tables["branch"][:, 8] != 0) | (tables["branch"][:, 9] != 0)
number_of_row = np.argsort(np.argsort(is_transformer, kind="stable"))
numbers = [int(number_of_row[row]) for row in problem["rows"]]


def screen(algorithm, numbers):
    analysis = ContingencyAnalysisCPP(model)
    analysis.change_algorithm(algorithm)
    analysis.handle_disconnected_grid = problem["splits"]
    analysis.add_multiple_n1(numbers)
    started = time.process_time()
    analysis.compute(intact.copy(), ITERATIONS, tolerance_mva)
    seconds = time.process_time() - started
    magnitudes = np.abs(analysis.get_voltages())
    lowest = {
        outage[0]: float(own[own > 0].min()) if own.any() else None
        for outage, own in zip(analysis.my_defaults(), magnitudes)
    }
    return {"seconds": seconds, "minVm": [lowest[number] for number in numbers]}


trial = numbers[::TRIAL_SHARE]
faster = min(AlgorithmType.NRSing_KLU, AlgorithmType.NR_KLU, key=lambda algorithm: screen(algorithm, trial)["seconds"])
print(json.dumps(screen(faster, numbers)))
