// Candidates for RTS-GMLC: the two SVCs that its PLEXOS hours need, and 18 decoys of every kind.
const project = (name, cost, change) => ({ name, cost, changes: [change] });
const svc = (bus, cost, mvar = 80) => project(`svc${bus}`, cost, { change: 'add svc', bus, mvar });
const line = { r: 0.016, x: 0.061, b: 0.017, rateA: 175 };

export const rtsCandidates = () => [
  svc(207, 8),
  svc(307, 8),
  ...[101, 107, 113, 115, 121, 215, 318, 322].map((bus) => svc(bus, 5)),
  ...[104, 119, 219, 320].map((bus) => project(`capacitor${bus}`, 1, { change: 'add shunt', bus, mvar: 10 })),
  ...[
    [101, 102],
    [115, 116],
    [317, 318],
  ].map(([from, to]) => project(`uprate${from}`, 3, { change: 'rate branch', from, to, rateA: 700 })),
  ...[
    [101, 102],
    [107, 108],
    [301, 302],
  ].map(([from, to]) => project(`circuit${from}`, 40, { change: 'add branch', from, to, ...line })),
];
