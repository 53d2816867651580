// Small hand-sized networks for tests: each builder fills in whatever the test does not care about.
export const bus = (id, fields = {}) => ({
  id,
  type: 'pq',
  pd: 0,
  qd: 0,
  gs: 0,
  bs: 0,
  vm: 1,
  va: 0,
  vmin: 0.9,
  vmax: 1.1,
  baseKv: 230,
  area: 1,
  zone: 1,
  ...fields,
});

export const generator = (at, fields = {}) => ({
  bus: at,
  inService: true,
  pg: 0,
  qg: 0,
  pmin: 0,
  pmax: 500,
  qmin: -300,
  qmax: 300,
  vg: 1,
  cost: { kind: 'polynomial', coefficients: [0, 20, 0.01] },
  ...fields,
});

export const branch = (from, to, fields = {}) => ({
  from,
  to,
  inService: true,
  r: 0.01,
  x: 0.1,
  gFrom: 0,
  bFrom: 0,
  gTo: 0,
  bTo: 0,
  tap: 1,
  shift: 0,
  rating: Infinity,
  angleMin: -Infinity,
  angleMax: Infinity,
  ...fields,
});

export const makeCase = (buses, generators, branches) => ({
  name: 'test',
  baseMva: 100,
  buses,
  generators,
  branches,
  warnings: [],
});

export const polynomial = (...coefficients) => ({ kind: 'polynomial', coefficients });
export const piecewise = (...points) => ({
  kind: 'piecewise',
  points: points.map(([power, cost]) => ({ power, cost })),
});
