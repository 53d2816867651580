"""Reads RAW texts from test/bench/raw-round-trip.ts with PowSyBl, and prints how far its power flow moves on each."""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import pypowsybl as powsybl
from pypowsybl import loadflow

# Each is on in turn, so that it could move: together, PowSyBl gives a tap and a shunt at one bus a single band.
# That of phase shifters stays off, since PowSyBl runs it even where a negative COD suspends it.
CONTROLS = ["transformer_voltage_control_on", "shunt_compensator_voltage_control_on"]


def parameters(control):
    """One swing bus and reactive limits, as in PSS/E."""
    return loadflow.Parameters(
        voltage_init_mode=loadflow.VoltageInitMode.PREVIOUS_VALUES,
        distributed_slack=False,
        use_reactive_limits=True,
        component_mode=loadflow.ComponentMode.ALL_CONNECTED,
        provider_parameters={
            "newtonRaphsonConvEpsPerEq": "1e-8",
            "useLoadModel": "true",
            "transformerVoltageControlMode": "INCREMENTAL_VOLTAGE_CONTROL",
            "shuntVoltageControlMode": "INCREMENTAL_VOLTAGE_CONTROL",
        },
        **{control: True},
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
    drifts = []
    for control in CONTROLS:
        try:
            network = powsybl.network.load(str(path))
        except powsybl.PyPowsyblError as error:
            return {"failure": str(error)}
        written = voltages(network)
        result = loadflow.run_ac(network, parameters(control))[0]
        if result.status != loadflow.ComponentStatus.CONVERGED:
            return {"failure": result.status_text}
        drifts.append((voltages(network) - written).abs().max())
    return {"drift": max(drifts)}


with tempfile.TemporaryDirectory() as folder:
    print(json.dumps([solve(text, folder) for text in json.load(sys.stdin)]))
