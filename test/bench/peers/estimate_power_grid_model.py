"""Times power-grid-model's estimator on the network and measurements given as JSON on stdin.

Building the model is not timed. Scenarios run as one batch, which keeps Python out of the time, and only the voltages are
asked for. Its linear method counts where it finds the same point as its Newton method, sooner.
"""

import itertools
import json
import sys

import numpy
from power_grid_model import MeasuredTerminalType, PowerGridModel, initialize_array
from power_grid_model.errors import PowerGridError
from timing import best_cpu_seconds

VOLTS = 1e5
REPEATS = 3
BATCH = 10
SAME_POINT = 1e-5
identifiers = itertools.count()


def table(component, count, **columns):
    rows = initialize_array("input", component, count)
    rows["id"] = list(itertools.islice(identifiers, count))
    for name, values in columns.items():
        rows[name] = values
    return rows


def build(problem):
    """A deviation of 1 p.u. on everything. Each bus gets a load, or it would be held at zero injection."""
    watts = 1e6 * problem["baseMva"]
    ohms = VOLTS**2 / watts
    given = {name: numpy.array(values) for name, values in problem["measured"].items()}
    branch = {name: numpy.array([row[name] for row in problem["branches"]]) for name in problem["branches"][0]}
    buses, branches = len(given["vm"]), len(given["pf"])
    node = table("node", buses, u_rated=VOLTS)
    lines = table(
        "generic_branch", branches, from_node=branch["from"], to_node=branch["to"], from_status=1, to_status=1,
        r1=branch["r"] * ohms, x1=branch["x"] * ohms, g1=0, b1=branch["b"] / ohms, k=branch["tap"],
        theta=numpy.radians(branch["shift"]),
    )
    sensed = [
        (node, MeasuredTerminalType.node, "p", "q"),
        (lines, MeasuredTerminalType.branch_from, "pf", "qf"),
        (lines, MeasuredTerminalType.branch_to, "pt", "qt"),
    ]
    power_sensors = [
        table(
            "sym_power_sensor", len(rows), measured_object=rows["id"], measured_terminal_type=terminal,
            p_measured=watts * given[active], q_measured=watts * given[reactive], p_sigma=watts, q_sigma=watts,
        )
        for rows, terminal, active, reactive in sensed
    ]
    sensors = initialize_array("input", "sym_power_sensor", buses + 2 * branches)
    sensors[:] = numpy.concatenate(power_sensors)
    conductances, susceptances = numpy.array(problem["gs"]) / ohms, numpy.array(problem["bs"]) / ohms
    return PowerGridModel({
        "node": node,
        "generic_branch": lines,
        "source": table("source", len(problem["references"]), node=problem["references"], status=1, u_ref=1),
        "sym_load": table("sym_load", buses, node=node["id"], status=1, type=0),
        "shunt": table("shunt", buses, node=node["id"], status=1, g1=conductances, b1=susceptances),
        "sym_voltage_sensor": table(
            "sym_voltage_sensor", buses, measured_object=node["id"], u_sigma=VOLTS, u_measured=VOLTS * given["vm"]
        ),
        "sym_power_sensor": sensors,
    })


def time_method(model, method):
    unchanged = initialize_array("update", "sym_voltage_sensor", (BATCH, 0))
    seconds, output = best_cpu_seconds(
        lambda _: model.calculate_state_estimation(
            calculation_method=method, error_tolerance=1e-6, max_iterations=50, threading=-1,
            update_data={"sym_voltage_sensor": unchanged}, output_component_types={"node": ["u_pu", "u_angle"]},
        ),
        REPEATS,
    )
    node = output["node"]
    return {"seconds": seconds / BATCH, "state": node["u_pu"][-1].tolist() + node["u_angle"][-1].tolist()}


def run(problem):
    model = build(problem)
    newton = time_method(model, "newton_raphson")
    try:
        linear = time_method(model, "iterative_linear")
    except PowerGridError:
        return newton
    agrees = numpy.allclose(linear["state"], newton["state"], rtol=0, atol=SAME_POINT)
    return linear if agrees and linear["seconds"] < newton["seconds"] else newton


try:
    print(json.dumps(run(json.load(sys.stdin))))
except PowerGridError as error:
    print(json.dumps({"failure": type(error).__name__}))
