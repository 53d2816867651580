"""Solves RAW texts from test/bench/controls.ts with PowSyBl, each with one kind of control on."""

import json
import sys
import tempfile
from pathlib import Path

import pypowsybl as powsybl
from pypowsybl import loadflow

SWITCHES = {
    "taps": "transformer_voltage_control_on",
    "shunts": "shunt_compensator_voltage_control_on",
    "svc": "shunt_compensator_voltage_control_on",
    "shifters": "phase_shifter_regulation_on",
}


def solve(case, folder):
    path = Path(folder) / "case.raw"
    path.write_text(case["text"], encoding="utf-8")
    network = powsybl.network.load(str(path))
    control = case["control"]
    parameters = loadflow.Parameters(
        distributed_slack=False,
        use_reactive_limits=True,
        provider_parameters={
            "newtonRaphsonConvEpsPerEq": "1e-9",
            "useLoadModel": "true",
            "transformerVoltageControlMode": "INCREMENTAL_VOLTAGE_CONTROL",
            "shuntVoltageControlMode": "INCREMENTAL_VOLTAGE_CONTROL",
            "areaInterchangeControl": str(control == "interchange").lower(),
            "areaInterchangePMaxMismatch": "0.01",
            "slackBusPMaxMismatch": "0.01",
        },
        **({SWITCHES[control]: True} if control in SWITCHES else {}),
    )
    if control == "shifters":
        # PowSyBl's RAW reader leaves a shifter without a controlled bus locked.
        shifter, band = network.get_phase_tap_changers().index[0], case["shifterBand"]
        network.update_phase_tap_changers(id=shifter, regulated_side="ONE", regulation_mode="ACTIVE_POWER_CONTROL")
        network.update_phase_tap_changers(id=shifter, regulation_value=(band["low"] + band["high"]) / 2, target_deadband=0)
        network.update_phase_tap_changers(id=shifter, regulating=True)
    if control == "interchange":
        parameters.distributed_slack = True
        # PowSyBl's control counts an import as positive, but its RAW reader gives it exports: PDES and the near ends.
        network.update_areas(-network.get_areas()[["interchange_target"]])
        ties = network.get_areas_boundaries(all_attributes=True)
        ties["side"] = ties.side.map({"ONE": "TWO", "TWO": "ONE"})
        network.create_areas_boundaries(ties[["boundary_type", "element", "side", "ac"]])
    result = loadflow.run_ac(network, parameters)[0]
    if result.status != loadflow.ComponentStatus.CONVERGED:
        return {"failure": result.status_text}
    buses = network.get_bus_breaker_view_buses()
    buses = buses.loc[sorted(buses.index, key=lambda name: int(name[1:]))]
    nominal = buses.voltage_level_id.map(network.get_voltage_levels().nominal_v)
    return {"vm": (buses.v_mag / nominal).tolist(), "va": (buses.v_angle - buses.v_angle.iloc[0]).tolist()}


with tempfile.TemporaryDirectory() as folder:
    print(json.dumps([solve(case, folder) for case in json.load(sys.stdin)]))
