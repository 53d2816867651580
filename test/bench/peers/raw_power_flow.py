"""Reads RAW texts from test/bench/raw-round-trip.ts with PowSyBl, and prints the voltages of its power flow on each."""

import json
import math
import re
import sys
import tempfile
from pathlib import Path

import pypowsybl as powsybl
from pypowsybl import loadflow

# One swing bus, as in PSS/E. Reactive limits and the controls of taps and shunts are on, so that they could move.
PARAMETERS = loadflow.Parameters(
    voltage_init_mode=loadflow.VoltageInitMode.PREVIOUS_VALUES,
    distributed_slack=False,
    use_reactive_limits=True,
    transformer_voltage_control_on=True,
    shunt_compensator_voltage_control_on=True,
    phase_shifter_regulation_on=True,
    component_mode=loadflow.ComponentMode.ALL_CONNECTED,
    provider_parameters={
        "newtonRaphsonConvEpsPerEq": "1e-8",
        "useLoadModel": "true",
        "transformerVoltageControlMode": "INCREMENTAL_VOLTAGE_CONTROL",
        "shuntVoltageControlMode": "INCREMENTAL_VOLTAGE_CONTROL",
    },
)


def solve(text, folder):
    path = Path(folder) / "case.raw"
    path.write_text(text, encoding="utf-8", newline="")
    try:
        network = powsybl.network.load(str(path), {"psse.import.ignore-node-breaker-topology": "true"})
    except powsybl.PyPowsyblError as error:
        return {"failure": f"not read: {error}"}
    # Buses without a load flow have no voltage afterwards.
    result = loadflow.run_ac(network, PARAMETERS)[0]
    if result.status != loadflow.ComponentStatus.CONVERGED:
        return {"failure": result.status_text}
    nominal = network.get_voltage_levels()["nominal_v"]
    buses = [
        {"id": int(name[1:]), "vm": bus.v_mag / nominal[bus.voltage_level_id], "va": bus.v_angle, "island": bus.synchronous_component}
        for name, bus in network.get_bus_breaker_view_buses().iterrows()
        if re.fullmatch(r"B\d+", name) and not math.isnan(bus.v_mag)
    ]
    return {"buses": buses}


with tempfile.TemporaryDirectory() as folder:
    print(json.dumps([solve(text, folder) for text in json.load(sys.stdin)]))
