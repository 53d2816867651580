// A tuned case in another tool: its written file, solved by HiGHS on scenarios that tuning never saw.
import { quietContext } from '../../app/base/crew.ts';
import { mean } from '../../app/base/vectors.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { writeCase } from '../../app/formats/write-case.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { loadParts, solutionParts } from '../../app/grid/solution.ts';
import { tuneDataset } from '../../app/run/tune/tuning.ts';
import { withCrew } from '../../main/jobs/thread-crew.ts';
import { BUNDLED_CASES, loadBundledCase } from '../../native-data/bundled-cases.ts';
import { readCaseAt } from '../support/read.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { cpuTimed, duration, figure, printTable } from './measure.ts';
import { runPeer } from './peers.ts';
import { cachedDataset } from './scenarios.ts';

/** Three in five draws of the 300-bus network have no AC solution. */
const drawsOf = (name) => (name === 'ieee300' ? 1500 : 200);

const cases = BUNDLED_CASES.map(({ name }) => [name, loadBundledCase(name)]);
if (hasShared) cases.splice(2, 0, ['ieee30', readCaseAt(sharedPath('cases', 'pglib_opf_case30_ieee.m'))]);

const rows = [];
for (const [name, grid] of cases) {
  const dataset = await withCrew((crew) =>
    cachedDataset(`${name}-ac`, grid, { count: drawsOf(name), sources: [] }, crew),
  );
  const { result: tuned, seconds } = cpuTimed(() => tuneDataset({ ...dataset, test: [] }, {}, quietContext));
  const network = buildNetwork(grid);
  const dispatches = runPeer('dc_opf_highs.py', {
    cases: [grid, readCase(writeCase(tuned.case, 'tuned.m'), 'tuned.m')],
    loads: dataset.test.map(({ loads }) => loadParts(network, loads).pd),
  });
  const [before, after] = dispatches.map((own) =>
    mean(
      dataset.test.flatMap(({ truth }, at) => {
        if (!dispatches.every((other) => other[at])) return [];
        const errors = solutionParts(network, truth).pg.map((output, unit) => own[at][unit] - output);
        return errors.reduce((sum, error) => sum + (error * grid.baseMva) ** 2, 0);
      }),
    ),
  );
  const solved = `${dispatches[1].filter(Boolean).length} of ${dataset.test.length}`;
  rows.push([
    name,
    dataset.train.length,
    solved,
    figure(before),
    figure(after),
    figure(after / before, 2),
    duration(seconds),
  ]);
}
printTable(
  'The squared dispatch error of a DC-OPF against the AC optimum',
  ['Network', 'Learned from', 'Solved, tuned', 'Untuned (MW²)', 'Tuned (MW²)', 'Ratio', 'CPU time'],
  rows,
);
