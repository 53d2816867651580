// Screens a point against outages with a power flow that shares no code with the engine. It knows branches and
// generators that trip, local voltage control within reactive limits, and MW shared by headroom or by factors.

const RENEWABLE = /wind|solar|hydro|pv/i;
const isRenewable = ({ fuel = '', type = '' }) => RENEWABLE.test(`${fuel} ${type}`);
const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);

/** Each end of a branch as the admittances to its own bus and to the other. */
function endsOf({ r, x, gFrom, bFrom, gTo, bTo, shift }, tap) {
  const [g, b] = [r, -x].map((part) => part / (r * r + x * x));
  const turned = (degrees) => {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180) / tap);
    return [-(g * cos - b * sin), -(g * sin + b * cos)];
  };
  return [
    { own: [(g + gFrom) / tap ** 2, (b + bFrom) / tap ** 2], mutual: turned(shift) },
    { own: [g + gTo, b + bTo], mutual: turned(-shift) },
  ];
}

/** The power into one end, with the part that the far bus causes. */
function powerInto({ near, far, own, mutual: [g, b] }) {
  const [cos, sin] = [Math.cos(near.va - far.va), Math.sin(near.va - far.va)];
  const [mp, mq] = [near.vm * far.vm * (g * cos + b * sin), near.vm * far.vm * (g * sin - b * cos)];
  return { p: own[0] * near.vm ** 2 + mp, q: -own[1] * near.vm ** 2 + mq, mp, mq };
}

/** Buses with few neighbours first, which keeps the elimination sparse. */
function eliminationOrder(grid) {
  const neighbours = new Map(grid.buses.map(({ id }) => [id, new Set()]));
  for (const { from, to } of grid.branches) {
    neighbours.get(from).add(to);
    neighbours.get(to).add(from);
  }
  const order = new Map();
  while (neighbours.size > 0) {
    const [id, others] = [...neighbours].reduce((best, own) => (own[1].size < best[1].size ? own : best));
    for (const other of others) {
      for (const joined of others) if (joined !== other) neighbours.get(other).add(joined);
      neighbours.get(other).delete(id);
    }
    neighbours.delete(id);
    order.set(id, order.size);
  }
  return order;
}

/** Gaussian elimination, row by row, of a matrix whose rows are lists of [column, value]. Gives its solver. */
function eliminate(rows) {
  const [lower, upper, work] = [[], [], new Float64Array(rows.length)];
  rows.forEach((entries, row) => {
    for (const [column, value] of entries) work[column] += value;
    [lower[row], upper[row]] = [[], []];
    for (let column = 0; column < rows.length; column++) {
      if (work[column] === 0 && column !== row) continue;
      if (column >= row) upper[row].push(column, work[column]);
      else {
        const [pivotRow, factor] = [upper[column], work[column] / upper[column][1]];
        lower[row].push(column, factor);
        for (let at = 2; at < pivotRow.length; at += 2) work[pivotRow[at]] -= factor * pivotRow[at + 1];
      }
      work[column] = 0;
    }
  });
  const less = (vector, list, first) => {
    let total = 0;
    for (let at = first; at < list.length; at += 2) total += list[at + 1] * vector[list[at]];
    return total;
  };
  return (vector) => {
    for (let row = 0; row < rows.length; row++) vector[row] -= less(vector, lower[row], 0);
    for (let row = rows.length - 1; row >= 0; row--)
      vector[row] = (vector[row] - less(vector, upper[row], 2)) / upper[row][1];
    return vector;
  };
}

/** The largest connected part after the outage, in p.u., with the areas that the outage touches. */
function gridAfter(grid, point, outage, order) {
  const base = grid.baseMva;
  const all = new Map(
    grid.buses.map((record, row) => {
      const [vm, va, pd, qd, bs] = ['vm', 'va', 'pd', 'qd', 'bs'].map((name) => point.buses[name][row]);
      const powers = { pd: pd / base, qd: qd / base, gs: record.gs / base, bs: bs / base };
      return [
        record.id,
        { record, vm, setpoint: vm, va: (va * Math.PI) / 180, ...powers, ends: [], units: [], side: 0 },
      ];
    }),
  );
  const areas = new Set();
  grid.branches.forEach((line, row) => {
    const [from, to] = [all.get(line.from), all.get(line.to)];
    if (!point.branches.closed[row] || !from.vm || !to.vm) return;
    if (outage.branches.includes(row)) return void areas.add(from.record.area).add(to.record.area);
    const [atFrom, atTo] = endsOf(line, point.branches.tap[row]);
    from.ends.push({ ...atFrom, near: from, far: to, line, row });
    to.ends.push({ ...atTo, near: to, far: from, line, row });
  });
  grid.generators.forEach((record, row) => {
    const { on, pg, qg, pmin, pmax } = point.generators;
    const bus = all.get(record.bus);
    if (on[row] && outage.units.includes(row)) areas.add(bus.record.area);
    else if (on[row]) {
      const [low, high] = [pmin?.[row] ?? record.pmin, pmax?.[row] ?? record.pmax];
      const [qmin, qmax] = record.dcLine ? [qg[row], qg[row]] : [record.qmin, record.qmax];
      const down = record.dcLine ? 0 : Math.max(pg[row] - low, 0);
      const up = record.dcLine || isRenewable(record) ? 0 : Math.max(high - pg[row], 0);
      bus.units.push({
        row,
        bus,
        pg: pg[row] / base,
        up: up / base,
        down: down / base,
        qmin: qmin / base,
        qmax: qmax / base,
      });
    }
  });
  const seen = new Set();
  let largest = new Set();
  for (const first of all.values()) {
    if (seen.has(first)) continue;
    const part = new Set([first]);
    for (const bus of part) for (const { far } of bus.ends) part.add(far);
    for (const bus of part) seen.add(bus);
    if (part.size > largest.size) largest = part;
  }
  return { buses: [...largest].sort((a, b) => order.get(a.record.id) - order.get(b.record.id)), areas };
}

/** Gives each responding generator its change. Returns what is needed beyond their room. */
function shareOut(responders, needed, factors) {
  const [side, sign] = needed > 0 ? ['up', 1] : ['down', -1];
  const room = sum(responders, (unit) => unit[side]);
  const amount = Math.min(Math.abs(needed), room);
  const give = (unit, level) =>
    factors ? Math.min(unit[side], factors[unit.row] * level) : unit[side] * level;
  let [low, high] = [0, factors ? 1e9 : 1];
  for (let halving = 0; halving < 90; halving++) {
    const level = (low + high) / 2;
    if (sum(responders, (unit) => give(unit, level)) < amount) low = level;
    else high = level;
  }
  const beyond = needed - sign * amount;
  for (const unit of responders) unit.change = sign * give(unit, high) + beyond / responders.length;
  return beyond;
}

function jacobianOf(buses, slack, holds) {
  return buses.flatMap((bus) => {
    const [angle, size] = [2 * bus.at, 2 * bus.at + 1];
    const [onP, onQ] = [[[size, 2 * bus.gs * bus.vm]], [[size, -2 * bus.bs * bus.vm]]];
    for (const end of bus.ends) {
      const [{ mp, mq }, { far, own }] = [powerInto(end), end];
      onP.push(
        [angle, -mq],
        [2 * far.at, mq],
        [size, 2 * own[0] * bus.vm + mp / bus.vm],
        [2 * far.at + 1, mp / far.vm],
      );
      onQ.push(
        [angle, mp],
        [2 * far.at, -mp],
        [size, -2 * own[1] * bus.vm + mq / bus.vm],
        [2 * far.at + 1, mq / far.vm],
      );
    }
    return [bus === slack ? [[angle, 1]] : onP, holds(bus) ? [[size, 1]] : onQ];
  });
}

/** Newton's method. Returns the p.u. beyond the generators' room, or undefined if it diverges. */
function solveFlow(buses, responders, factors) {
  buses.forEach((bus, at) => {
    Object.assign(bus, {
      at,
      qmin: sum(bus.units, ({ qmin }) => qmin),
      qmax: sum(bus.units, ({ qmax }) => qmax),
    });
  });
  const holds = (bus) => bus.qmax > bus.qmin && bus.side === 0;
  const slack = buses.filter(holds).reduce((best, bus) => (bus.qmax > best.qmax ? bus : best));
  const scheduled = sum(buses, (bus) => sum(bus.units, ({ pg }) => pg) - bus.pd);
  let [solve, last] = [undefined, Infinity];
  for (let iteration = 0; iteration < 400; iteration++) {
    for (const bus of buses) {
      const flows = bus.ends.map(powerInto);
      bus.p = bus.gs * bus.vm ** 2 + sum(flows, ({ p }) => p);
      bus.qg = bus.qd - bus.bs * bus.vm ** 2 + sum(flows, ({ q }) => q);
    }
    const beyond = shareOut(responders, sum(buses, ({ p }) => p) - scheduled, factors);
    const mismatch = buses.flatMap((bus) => [
      bus === slack ? 0 : sum(bus.units, ({ pg, change = 0 }) => pg + change) - bus.pd - bus.p,
      holds(bus) ? bus.setpoint - bus.vm : (bus.side > 0 ? bus.qmax : bus.qmin) - bus.qg,
    ]);
    const size = Math.max(...mismatch.map(Math.abs));
    if (!(size < 1e3)) return undefined;
    if (size < 1e-8) {
      const wrong = buses.filter((bus) =>
        holds(bus)
          ? bus.qg > bus.qmax + 1e-7 || bus.qg < bus.qmin - 1e-7
          : bus.side * (bus.vm - bus.setpoint) > 1e-7,
      );
      if (wrong.length === 0) return beyond;
      const excessOf = (bus) => (holds(bus) ? Math.max(bus.qg - bus.qmax, bus.qmin - bus.qg) : Infinity);
      const largest = Math.max(...wrong.map(excessOf));
      // Switching all at once can pass a solution that lies near a collapse.
      for (const bus of wrong.filter((own) => excessOf(own) >= largest / 2))
        bus.side = holds(bus) ? (bus.qg > bus.qmax ? 1 : -1) : 0;
      [solve, last] = [undefined, Infinity];
      continue;
    }
    if (!solve || size > 0.3 * last) solve = eliminate(jacobianOf(buses, slack, holds));
    const step = solve(mismatch);
    for (const bus of buses) [bus.va, bus.vm] = [bus.va + step[2 * bus.at], bus.vm + step[2 * bus.at + 1]];
    last = size;
  }
  return undefined;
}

/**
 * For each outage, the most by which it breaks a limit, in p.u., and where: Infinity without a solution. An outage of
 * nothing is judged as the intact grid. `rules` are named as those of `gridmend outages`.
 */
export function rescreen(grid, point, outages, rules = {}) {
  const { voltageMargin = 0, participation, slack, lineRatings } = rules;
  const order = eliminationOrder(grid);
  return outages.map((outage) => {
    const isIntact = outage.branches.length + outage.units.length === 0;
    const { buses, areas } = gridAfter(grid, point, outage, order);
    const able = buses
      .flatMap(({ units }) => units)
      .filter(({ row, up, down }) => up + down > 0 && (participation?.[row] ?? 1) > 0);
    const near = able.filter(({ bus }) => slack === 'area' && areas.has(bus.record.area));
    const beyond = solveFlow(buses, near.length > 0 ? near : able, participation);
    if (beyond === undefined) return { outage: outage.id, breach: Infinity, at: 'no solution' };
    const worst = { outage: outage.id, breach: Math.abs(beyond), at: 'reserve' };
    const note = (breach, at) => breach > worst.breach && Object.assign(worst, { breach, at });
    for (const { record, vm, ends } of buses) {
      const low = Math.min(
        record.emergencyVmin ?? record.vmin,
        voltageMargin ? record.vmin - voltageMargin : Infinity,
      );
      const high = Math.max(
        record.emergencyVmax ?? record.vmax,
        voltageMargin ? record.vmax + voltageMargin : 0,
      );
      note(
        Math.max((isIntact ? record.vmin : low) - vm, vm - (isIntact ? record.vmax : high)),
        `bus ${record.id}`,
      );
      for (const end of ends) {
        const [{ p, q }, { line, far }] = [powerInto(end), end];
        const rating = isIntact ? line.rating : (line.ratingC ?? line.ratingB ?? line.rating);
        const isCurrent =
          line.limitsCurrent || (lineRatings && line.tap === 1 && record.baseKv === far.record.baseKv);
        note(Math.hypot(p, q) - (rating / grid.baseMva) * (isCurrent ? vm : 1), `branch ${end.row + 1}`);
      }
    }
    return worst;
  });
}

const INTACT = { id: 'intact', branches: [], units: [] };

/** The ids of the outages that break a limit by more than this flow's own rounding, and `intact` if the point itself does. */
export function insecureOutages(grid, point, outages, rules) {
  return rescreen(grid, point, [INTACT, ...outages], rules).flatMap(({ outage, breach }) =>
    breach > 1e-5 ? outage : [],
  );
}
