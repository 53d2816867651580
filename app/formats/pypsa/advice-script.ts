/** Of p_nom. A generator without a minimum must give something to be seen as running. */
export const LEAST_OUTPUT = 0.01;

/** Written beside the advice's tables, which it reads. Unlike an hourly table, it serves any snapshots and any loads. */
export const ADVICE_SCRIPT = `"""Applies GridMend's advice to a PyPSA network, whatever its snapshots.

    from apply_advice import apply_advice
    must_run = apply_advice(network)
    network.optimize(extra_functionality=must_run)
"""
from pathlib import Path

import pandas as pd

FOLDER = Path(__file__).parent
# Of p_nom. A generator without a minimum must give something to be seen as running.
LEAST_OUTPUT = ${LEAST_OUTPUT}


def read(name):
    table = pd.read_csv(FOLDER / name, dtype={"name": str, "generator": str}, keep_default_na=False, na_values=[""])
    # A name that a spreadsheet would take for a formula is written behind an apostrophe.
    return table.replace(r"^'(?=[-+=@])", "", regex=True)


def apply_advice(network, contingencies=False):
    """Changes the network, once. With contingencies, the limits also leave room for the loss of a branch."""
    buses = read("loss-factors.csv").set_index("name")
    loads = network.get_switchable_as_dense("Load", "p_set").T.groupby(network.loads.bus).sum().T
    loads = loads.reindex(columns=buses.index, fill_value=0.0)
    total = loads.sum(axis=1)

    losses = {f"losses at {bus}": own.loss_fixed_mw + own.loss_per_mw_of_system_load * total for bus, own in buses.iterrows()}
    network.add("Load", list(losses), bus=list(buses.index), p_set=pd.DataFrame(losses))

    for limit in read("limits.csv").itertuples():
        if limit.reason == "mvar" or contingencies:
            kind = "Transformer" if limit.component == "transformers" else "Line"
            own = network.get_switchable_as_dense(kind, "s_max_pu")[limit.name]
            network.components[kind].dynamic["s_max_pu"][limit.name] = own.clip(upper=limit.limit_mw / limit.rating_mva)

    committed = {}
    for rule in read("must-run.csv").itertuples():
        if rule.generator not in network.generators.index:
            print(f"Not applied, as it is no generator: {rule.rule}")
            continue
        load = total if pd.isna(rule.area) else loads.loc[:, buses.area == rule.area].sum(axis=1)
        applies = {"above": load >= rule.load_mw, "below": load <= rule.load_mw, "always": load.notna()}[rule.when]
        if network.generators.committable[rule.generator]:
            committed[rule.generator] = applies
            continue
        least, most = (network.get_switchable_as_dense("Generator", key)[rule.generator] for key in ("p_min_pu", "p_max_pu"))
        network.generators_t.p_min_pu[rule.generator] = least.mask(applies, least.clip(lower=LEAST_OUTPUT).clip(upper=most))

    def must_run(network, snapshots):
        for name, applies in committed.items():
            hours = snapshots[applies[snapshots].to_numpy()]
            if len(hours) > 0:
                status = network.model["Generator-status"].loc[hours, name]
                network.model.add_constraints(status >= 1, name=f"must run {name}")

    return must_run
`;
