// Judges a written hour from its voltages alone, with arithmetic that shares nothing with the engine.

export function csvRows(text) {
  const [header, ...lines] = text
    .replace(/^\uFEFF/, '')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return lines.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at]])));
}

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const polar = (size, degrees) => [
  size * Math.cos((degrees * Math.PI) / 180),
  size * Math.sin((degrees * Math.PI) / 180),
];

/** The most by which the row breaks a balance or a limit, in p.u. `rangeOf` gives a running unit's MW range. */
export function worstBreach(grid, row, rangeOf = (unit) => [unit.pmin, unit.pmax]) {
  const value = (name, usual) => Number(row[name] ?? usual);
  const base = grid.baseMva;
  let worst = 0;
  const within = (amount, low, high) => (worst = Math.max(worst, low - amount, amount - high));
  const surplus = new Map();
  for (const { id, gs, bs, vmin, vmax } of grid.buses) {
    const vm = value(`vm_${id}`);
    within(vm, vmin, vmax);
    surplus.set(id, [
      -value(`pd_${id}`) - gs * vm ** 2,
      -value(`qd_${id}`) + value(`bs_${id}`, bs) * vm ** 2,
    ]);
  }
  const add = (id, [p, q]) => surplus.set(id, [surplus.get(id)[0] + p, surplus.get(id)[1] + q]);
  grid.generators.forEach((unit, at) => {
    const [pg, qg, on] = ['pg', 'qg', 'on'].map((name) => value(`${name}_${at + 1}`));
    const [pmin, pmax] = rangeOf(unit, at);
    within(pg / base, on ? pmin / base : 0, on ? pmax / base : 0);
    within(qg / base, on ? unit.qmin / base : 0, on ? unit.qmax / base : 0);
    add(unit.bus, [pg, qg]);
  });
  grid.branches.forEach((line, at) => {
    if (!value(`closed_${at + 1}`, line.inService)) return;
    const ends = [
      [
        line.from,
        polar(
          value(`vm_${line.from}`) / value(`tap_${at + 1}`, line.tap),
          value(`va_${line.from}`) - line.shift,
        ),
        [line.gFrom, line.bFrom],
      ],
      [line.to, polar(value(`vm_${line.to}`), value(`va_${line.to}`)), [line.gTo, line.bTo]],
    ];
    const series = [line.r, -line.x].map((part) => part / (line.r ** 2 + line.x ** 2));
    ends.forEach(([id, own, shunt], end) => {
      const other = ends[1 - end][1];
      const [through, leak] = [times(series, [own[0] - other[0], own[1] - other[1]]), times(shunt, own)];
      const [p, q] = times(own, [through[0] + leak[0], -through[1] - leak[1]]);
      within(Math.hypot(p, q), 0, line.rating / base);
      add(id, [-p * base, -q * base]);
    });
  });
  for (const [p, q] of surplus.values()) within(Math.hypot(p, q) / base, 0, 0);
  return worst;
}

/** The minimum times and ramps that one generator breaks. Each hour gives `on` and `mw`. */
export function breachesIn(
  hours,
  { minUpHours = 0, minDownHours = 0, rampUp = Infinity, rampDown = Infinity },
) {
  const breaches = [];
  let since;
  hours.forEach(({ on, mw }, at) => {
    const before = hours[at - 1] ?? { on, mw };
    if (on && before.on && (mw - before.mw > rampUp + 1e-3 || before.mw - mw > rampDown + 1e-3))
      breaches.push(`ramp at ${at}`);
    if (on === before.on) return;
    if (at - since < (on ? minDownHours : minUpHours))
      breaches.push(`${on ? 'down' : 'up'} time from ${since} to ${at}`);
    since = at;
  });
  return breaches;
}
