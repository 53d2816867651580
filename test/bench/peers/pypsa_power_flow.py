"""Exports networks as PyPSA does, and gives the voltages of its own AC power flow on each."""
import json
import logging
import sys
import warnings

import numpy as np
import pypsa

logging.disable(logging.CRITICAL)
warnings.simplefilter("ignore")
request = json.load(sys.stdin)


def every_component():
    n = pypsa.Network()
    n.add("Bus", ["3", "1", "city", "town", "port"], v_nom=[380, 380, 110, 20, 110], v_mag_pu_set=[1.03, 1.02, 1, 1, 1])
    n.add("Line", "typed", bus0="3", bus1="1", type="Al/St 240/40 4-bundle 380.0", length=120, num_parallel=2)
    n.add("Line", "plain", bus0="city", bus1="port", r=2, x=9, g=1e-6, b=8e-5)
    n.add("Transformer", "typed", bus0="1", bus1="city", type="160 MVA 380/110 kV", tap_position=-2)
    n.add("Transformer", "shifter", bus0="3", bus1="port", s_nom=200, r=0.004, x=0.12, g=0.002, b=-0.03,
          tap_ratio=1.04, tap_side=1, phase_shift=4)
    n.add("Transformer", "pi", bus0="city", bus1="town", s_nom=40, r=0.003, x=0.1, b=-0.02, tap_ratio=0.97, model="pi")
    n.add("ShuntImpedance", "bank", bus="town", b=0.01, g=0.001)
    n.add("Generator", "grid", bus="3", control="Slack", p_nom=900)
    n.add("Generator", "gas", bus="1", control="PV", p_nom=400, p_set=60)
    n.add("Generator", "wind", bus="port", p_nom=50, p_set=30, q_set=4)
    n.add("StorageUnit", "lake", bus="city", p_nom=20, p_set=-15)
    n.add("Link", "cable", bus0="3", bus1="town", p_nom=20, p_set=10, efficiency=0.95)
    n.add("Load", ["city", "town"], bus=["city", "town"], p_set=[120, 30], q_set=[30, 8])
    return n


def at_its_dispatch(folder):
    """The first snapshot of an optimised network, with every generator holding its voltage."""
    n = pypsa.Network(folder)
    n.set_snapshots(n.snapshots[:1])
    for components in (n.generators_t, n.storage_units_t):
        components.p_set = components.p.copy()
    n.generators.loc[n.generators.control != "Slack", "control"] = "PV"
    return n


networks = {"every component": every_component()}
if request["example"]:
    networks["SciGRID Germany"] = at_its_dispatch(request["example"])
results = []
for name, n in networks.items():
    path = f"{request['folder']}/{name}"
    n.export_to_csv_folder(path)
    n.export_to_netcdf(f"{path}.nc")
    assert n.pf(x_tol=1e-8).converged.all().all()
    voltages = [frame.iloc[0][n.buses.index] for frame in (n.buses_t.v_mag_pu, n.buses_t.v_ang)]
    results.append({"name": name, "path": path, "vm": list(voltages[0]), "va": list(np.degrees(voltages[1]))})
print(json.dumps(results))
