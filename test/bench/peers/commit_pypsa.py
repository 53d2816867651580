"""Dispatches a case with unit commitment in PyPSA and HiGHS, a day at a time, and writes what `gridmend schedule` reads."""

import json
import logging
import sys
import warnings
from pathlib import Path

import pandas as pd
import pypsa

warnings.filterwarnings("ignore")
logging.disable(logging.WARNING)
MIP_GAP = 0.01
# $/MWh of load that cannot be served, so that a day always has an answer.
LOST_LOAD = 10_000

request = json.load(sys.stdin)
case, data, out = request["case"], Path(request["data"]), Path(request["out"])
hours = pd.date_range(request["firstDay"], periods=24 * request["days"], freq="h")


def series(kind):
    table = pd.read_csv(data / "timeseries" / f"DAY_AHEAD_{kind}.csv")
    table.index = pd.to_datetime(table[["Year", "Month", "Day"]]) + pd.to_timedelta(table.Period - 1, unit="h")
    return table.drop(columns=["Year", "Month", "Day", "Period"]).loc[hours]


network = pypsa.Network()
network.set_snapshots(hours)
buses = pd.DataFrame(case["buses"]).set_index("id")
names = buses["name"]
network.add("Bus", names.tolist())
area_loads = series("regional_Load")
shares = buses.pd / buses.groupby("area").pd.transform("sum")
loads = pd.DataFrame({bus["name"]: shares[id] * area_loads[str(bus.area)] for id, bus in buses.iterrows()})
network.add("Load", names.tolist(), bus=names.tolist(), p_set=loads * request.get("loadScale", 1))
network.add("Generator", names.tolist(), suffix=" shed", bus=names.tolist(), p_nom=1000, marginal_cost=LOST_LOAD)
for row, line in enumerate(case["branches"], 1):
    ends = {"bus0": names[line["from"]], "bus1": names[line["to"]]}
    network.add("Line", str(row), **ends, x=line["x"] * line["tap"] / case["baseMva"], s_nom=line["rating"])

available = pd.concat([series(kind) for kind in ("wind", "pv", "rtpv", "hydro")], axis=1)
facts = pd.read_csv(data / "source" / "gen.csv").set_index("GEN UID")
start_costs = facts["Start Heat Hot MBTU"] * facts["Fuel Price $/MMBTU"] + facts["Non Fuel Start Cost $"]
thermal = []
for unit in case["generators"]:
    name, bus, most = unit["name"], names[unit["bus"]], unit["pmax"]
    if name in available:
        network.add("Generator", name, bus=bus, p_nom=most, p_max_pu=(available[name] / most).clip(upper=1))
    elif unit["inService"] and most > 0 and "dcLine" not in unit:
        first, *_, last = unit["cost"]["points"]
        slope = (last["cost"] - first["cost"]) / (last["power"] - first["power"])
        thermal.append(name)
        network.add(
            "Generator", name, bus=bus, p_nom=most, p_min_pu=unit["pmin"] / most, committable=True,
            marginal_cost=slope, stand_by_cost=first["cost"] - slope * first["power"], start_up_cost=start_costs[name],
            min_up_time=round(facts["Min Up Time Hr"][name]), min_down_time=round(facts["Min Down Time Hr"][name]),
            up_time_before=1000,
        )  # fmt: skip

rules = None
if "advice" in request:
    sys.path.insert(0, request["advice"])
    from apply_advice import apply_advice

    rules = apply_advice(network)

for day in range(request["days"]):
    status, _ = network.optimize(
        hours[24 * day : 24 * (day + 1)], extra_functionality=rules, progress=False,
        solver_options={"mip_rel_gap": MIP_GAP, "threads": 1, "output_flag": False},
    )  # fmt: skip
    assert status == "ok", f"day {day + 1} has no dispatch"

output = network.generators_t.p
running = network.generators_t.status[thermal].round()
dispatch = output[[name for name in output if not name.endswith(" shed")]].clip(lower=0).round(4)
dispatch[thermal] *= running
out.mkdir(parents=True, exist_ok=True)
dispatch.to_csv(out / "dispatch.csv", index_label="time")
area_loads.to_csv(out / "loads.csv", index_label="time")
print(json.dumps({"shedMwh": output.filter(like=" shed").sum().sum(), "startCosts": start_costs[thermal].to_dict()}))
