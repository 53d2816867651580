"""Reads RAW texts from test/bench/raw-round-trip.ts with PowSyBl, and prints how far its power flow moves on each."""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import pypowsybl as powsybl
from pypowsybl import loadflow

# One swing bus, as in PSS/E. Reactive limits and the controls of taps and shunts are on, so that they could move.
# That of phase shifters is not: PowSyBl would run it even where a negative COD suspends it.
PARAMETERS = loadflow.Parameters(
    voltage_init_mode=loadflow.VoltageInitMode.PREVIOUS_VALUES,
    distributed_slack=False,
    use_reactive_limits=True,
    transformer_voltage_control_on=True,
    shunt_compensator_voltage_control_on=True,
    component_mode=loadflow.ComponentMode.ALL_CONNECTED,
    provider_parameters={
        "newtonRaphsonConvEpsPerEq": "1e-8",
        "useLoadModel": "true",
        "transformerVoltageControlMode": "INCREMENTAL_VOLTAGE_CONTROL",
        "shuntVoltageControlMode": "INCREMENTAL_VOLTAGE_CONTROL",
    },
)


def voltages(network):
    """Phasors in p.u., turned so that the first bus of each island has an angle of 0."""
    buses = network.get_buses()
    nominal = buses.voltage_level_id.map(network.get_voltage_levels().nominal_v)
    angles = buses.v_angle - buses.groupby("synchronous_component").v_angle.transform("first")
    return buses.v_mag / nominal * np.exp(1j * np.radians(angles))


def solve(text, folder):
    path = Path(folder) / "case.raw"
    path.write_text(text, encoding="utf-8", newline="")
    try:
        network = powsybl.network.load(str(path))
        written = voltages(network)
        result = loadflow.run_ac(network, PARAMETERS)[0]
    except powsybl.PyPowsyblError as error:
        return {"failure": str(error)}
    if result.status != loadflow.ComponentStatus.CONVERGED:
        return {"failure": result.status_text}
    return {"drift": (voltages(network) - written).abs().max()}


with tempfile.TemporaryDirectory() as folder:
    print(json.dumps([solve(text, folder) for text in json.load(sys.stdin)]))
