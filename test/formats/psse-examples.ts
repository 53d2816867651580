// A small PSS/E case with one of most things, built from parts that a test can replace.
const ratings = (...given) => [...given, ...Array(12 - given.length).fill(0)].join(',');

export const machine = (bus, id, { pg = 0, ireg = 0, stat = 1, pt = 200, pb = 0, wind = '0,1.0' } = {}) =>
  `${bus},'${id}',${pg},0.0,150.0,-150.0,1.02,${ireg},0,100.0,0,1,0,0,1,${stat},100.0,${pt},${pb},0,7,1.0,0,1.0,0,1.0,0,1.0,${wind}`;

export const line = (from, to, circuit = '1', charging = 0.02) =>
  `${from},${to},'${circuit}',0.01,0.06,${charging},'',${ratings(300, 330, 0)},0.0,0.0,0.0,0.0,1,1,0.0,7,1.0`;

export const winding = (ratio, { angle = 0, cod = 0, cont = 0, range = '1.1,0.9', table = 0 } = {}) =>
  `${ratio},0.0,${angle},${ratings(250)},${cod},${cont},0,${range},1.005,0.995,17,${table},0.0,0.0,0.0`;

export const transformerHead = (buses, { cw = 1, zcod = 0 } = {}) =>
  `${buses},'T',${cw},1,1,0.0,0.0,2,'',1,7,1.0,0,1.0,0,1.0,0,1.0,'',${zcod}`;

export const switchedShunt = (bus, id, { modsw = 1, adjm = 0, stat = 1, binit = 0 }, blocks) =>
  `${bus},'${id}',${modsw},${adjm},${stat},1.001,0.999,0,0,100.0,'',${binit.toFixed(1)},${blocks}`;

const PARTS = {
  'SYSTEM-WIDE': ['GENERAL, THRSHZ=0.0001'],
  BUS: [
    "1,'NORTH',230.0,3,1,1,7,1.02,0.0",
    "2,'SOUTH',230.0,2,1,1,7,1.02,0.0 / a remark",
    "3 'TOWN' 230.0 1 2 5 7 1.0 0.0",
    "4,'MILL',115.0,1,2,5,7,1.0,0.0",
    "5,'SPARE',13.8",
  ],
  LOAD: [
    "3,'1',1,2,5,60.0,20.0,0.0,0.0,0.0,0.0,7,1",
    "3,'2',1,2,5,30.0,5.0,0.0,0.0,0.0,0.0,7,0",
    "4,'1',1,2,5,20.0,5.0,10.0,2.0,5.0,0.0,7,1",
  ],
  'FIXED SHUNT': [],
  GENERATOR: [
    machine(1, 'G1'),
    machine(2, 'A', { pg: 40, ireg: 3 }),
    machine(2, 'B', { stat: 0, ireg: 3 }),
    machine(5, '1', { stat: 0 }),
  ],
  BRANCH: [line(1, 2), line(1, 3), line(2, 3), line(2, 3, '2')],
  'SYSTEM SWITCHING DEVICE': [],
  TRANSFORMER: [
    ...[
      transformerHead('3,4,0', { cw: 2 }),
      '0.002,0.08,100.0',
      winding(234.6, { cod: 1, cont: 4, range: '253.0,207.0' }),
      '117.3,0.0',
    ],
    ...[
      transformerHead('2,4,5'),
      '0.0,0.1,100.0,0.0,0.2,100.0,0.0,0.25,100.0,1.0,0.0',
      winding(1),
      winding(1),
      winding(1),
    ],
  ],
  AREA: ["2,0,0.0,10.0,'VALLEY'"],
  'TWO-TERMINAL DC': [],
  'VSC DC LINE': [],
  'IMPEDANCE CORRECTION': [],
  'MULTI-TERMINAL DC': [],
  'MULTI-SECTION LINE': [],
  ZONE: ["5,'LOWER'"],
  'INTER-AREA TRANSFER': [],
  OWNER: ["7,'CO-OP'"],
  'FACTS DEVICE': [],
  'SWITCHED SHUNT': [
    switchedShunt(3, '1', {}, '1,2,-10.0,1,2,15.0'),
    switchedShunt(4, '1', { modsw: 2, binit: 13 }, '1,1,-20.0,1,1,20.0'),
  ],
  GNE: [],
  'INDUCTION MACHINE': [],
  SUBSTATION: [],
};

/** Revision 35. A part is replaced by a list, or changed by a function. */
export function rawExample(changes = {}) {
  const names = Object.keys(PARTS);
  const sections = names.flatMap((name, at) => {
    const change = changes[name] ?? PARTS[name];
    const next = at + 1 < names.length ? `, BEGIN ${names[at + 1]} DATA` : '';
    return [
      ...(typeof change === 'function' ? change(PARTS[name]) : change),
      `0 / END OF ${name} DATA${next}`,
    ];
  });
  return ['0, 100.0, 35, 0, 0, 50.0', 'An example', '', ...sections, 'Q', ''].join('\n');
}

/** Bus 3 as two busbars, nodes 1 and 2, with a breaker for each circuit and load. `open` names the open ones. */
export function townSubstation(...open) {
  const bays = {
    north: [1, "'B',1,'1'"],
    south1: [1, "'B',2,'1'"],
    south2: [2, "'B',2,'2'"],
    mill: [1, "'2',4,'T'"],
    load1: [1, "'L','1'"],
    load2: [2, "'L','2'"],
  };
  const breaker = (name, from, to) =>
    `${from},${to},'1','${name}',2,${Number(!open.includes(name))},1,0.0001,0,0,0`;
  return [
    "1,'TOWN',0.0,0.0,0.1",
    ...['bar 1', 'bar 2', ...Object.keys(bays)].map((name, at) => `${at + 1},'${name}',3,1,1.0,0.0`),
    '0 / END OF SUBSTATION NODE DATA, BEGIN SUBSTATION SWITCHING DEVICE DATA',
    breaker('coupler', 1, 2),
    ...Object.entries(bays).map(([name, [bar]], at) => breaker(name, bar, at + 3)),
    '0 / END OF SUBSTATION SWITCHING DEVICE DATA, BEGIN SUBSTATION TERMINAL DATA',
    ...Object.values(bays).map(([, equipment], at) => `3,${at + 3},${equipment}`),
    "3,1,'S','1'",
    '0 / END OF SUBSTATION TERMINAL DATA',
  ];
}

/** What the example may have as well, each of which the writer has a rule for. */
export const VARIANTS = {
  plain: {},
  'embedded generation': {
    LOAD: (loads) => [...loads, "2,'1',1,1,1,25.0,5.0,0.0,0.0,0.0,0.0,7,1,0,10.0,1.0,1"],
  },
  'a reactive admittance load': { LOAD: (loads) => [...loads, "4,'2',1,2,5,0.0,0.0,0.0,0.0,0.0,-4.0,7,1"] },
  'a minus sign for the metered end': { BRANCH: (lines) => lines.with(3, line(2, -3, '2')) },
  'a magnetising admittance': {
    TRANSFORMER: (lines) => lines.with(0, lines[0].replace('0.0,0.0', '0.002,-0.03')),
  },
  'a split bus': { SUBSTATION: townSubstation('coupler') },
  'a line open at one end': { SUBSTATION: townSubstation('north') },
  'two plants on one remote bus': {
    BUS: (buses) => buses.with(4, "5,'SPARE',13.8,2"),
    GENERATOR: (units) => units.with(3, machine(5, '1', { pg: 10, ireg: 3 })),
  },
  'wind machines': {
    GENERATOR: (units) => [
      ...units,
      machine(2, 'W', { pg: 30, pt: 30, wind: '2,0.9' }),
      machine(1, 'W', { pg: 20, pt: 20, wind: '3,-0.95' }),
    ],
  },
  'a line-commutated DC line': {
    'TWO-TERMINAL DC': [
      "'LCC',1,5.0,20.0,250.0,0.0,0.0,0.0,'I',0.0,20,1.0",
      ...[1, 3].map((bus) => `${bus},1,30.0,5.0,0.0,0.0,230.0,0.88,1.0,1.5,0.5,0.00625,0,0,0,0,'1',0.0`),
    ],
  },
  'a VSC line': {
    'VSC DC LINE': [
      "'VSC',1,0.5,7,1.0",
      '1,1,1,150.0,1.02,0.0,0.0,0.0,0.0,0.0,1.0,40.0,-40.0,0,0,100.0',
      '4,2,1,15.0,1.0,0.0,0.0,0.0,0.0,0.0,1.0,40.0,-40.0,0,0,100.0',
    ],
  },
  'a STATCOM': {
    'FACTS DEVICE': ["'SVC',4,0,1,0.0,0.0,1.0,50.0,9999.0,0.9,1.1,1.0,0.0,0.05,100.0,7,0.0,0.0,0,0,0,''"],
  },
  'a correction table': {
    TRANSFORMER: (lines) => lines.with(6, winding(1.05, { table: 1 })),
    'IMPEDANCE CORRECTION': ['1,0.9,0.8,0.0,1.1,1.6,0.0,0.0,0.0,0.0'],
  },
};
