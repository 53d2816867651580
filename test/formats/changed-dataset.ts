// What test/fixtures/dataset-v2 holds: the dataset of version 1, with a change of every kind and with prices.
import { dataset, network } from './examples.ts';

const { buses, generators, branches } = network;
const rising = ({ count }, first) => Float64Array.from({ length: count }, (_, at) => first + at);

const prices = {
  lmp: rising(buses, 20),
  reactiveLmp: rising(buses, -1),
  voltage: rising(buses, 100),
  activePower: rising(generators, -5),
  reactivePower: rising(generators, 0.5),
  flow: rising(branches, 7),
  angle: rising(branches, 0),
};
const changes = {
  idleUnits: [2],
  openBranches: [2],
  unitRanges: [{ unit: 1, pmin: 0.1, pmax: 0.4 }],
  taps: [{ branch: 1, tap: 1.05 }],
  shunts: [{ bus: 2, bs: 0.02 }],
  rating: 'b',
};

export const changedDataset = {
  ...dataset,
  train: dataset.train.map((scenario, at) => ({ ...scenario, prices, ...(at === 1 && { changes }) })),
  test: dataset.test.map((scenario) => ({ ...scenario, changes: { openBranches: [1] } })),
  setAside: [{ id: '3', reason: 'infeasible', split: 'train' }],
};
