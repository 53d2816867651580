// The whole loop on RTS-GMLC: PyPSA and HiGHS commit and dispatch, GridMend restores and advises, and PyPSA dispatches
// other weeks with the advice. Each dispatch is kept on disk, so a stopped run resumes.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from '../../app/base/vectors.ts';
import { ADVICE_SCRIPT } from '../../app/formats/pypsa/advice-script.ts';
import { readPoints } from '../../app/formats/schedule/points.ts';
import { costAt } from '../../app/grid/case.ts';
import { studies } from '../../main/studies/library.ts';
import { readCaseAt } from '../support/read.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { figure, printTable } from './measure.ts';
import { CACHE, runPeer } from './peers.ts';

const LEARNED = { firstDay: '2020-07-05', days: 14 };
const TESTED = { firstDay: '2020-07-19', days: 14 };
const PEER = 'commit_pypsa.py';

if (!hasShared) {
  console.log('\nThe loop needs the public RTS-GMLC files, which docs/architecture.md lists.');
  process.exit();
}
const data = sharedPath('schedules', 'rts-gmlc');
const casePath = join(data, 'case', 'RTS_GMLC.m');
const grid = readCaseAt(casePath);

async function dispatchAndRestore(request) {
  const adviceFiles = request.advice
    ? readdirSync(request.advice).map((name) => join(request.advice, name))
    : [];
  const digest = createHash('sha256').update(JSON.stringify({ ...request, advice: undefined }));
  for (const file of [join(import.meta.dirname, 'peers', PEER), ...adviceFiles])
    digest.update(readFileSync(file));
  const out = join(CACHE, 'loop', digest.digest('hex').slice(0, 12));
  const [receipt, hours] = [join(out, 'peer.json'), join(out, 'hours.csv')];
  if (!existsSync(receipt))
    writeFileSync(receipt, JSON.stringify(runPeer(PEER, { ...request, case: grid, data, out })));
  const tables = { dispatch: [join(out, 'dispatch.csv')], loads: [join(out, 'loads.csv')] };
  const { result } = await studies.schedule({ case: casePath, ...tables, allow: ['start'], out: hours });
  return { ...JSON.parse(readFileSync(receipt, 'utf8')), result, hours };
}

/** Of the restored hours: fuel by the case's own curves, and a hot start for each generator that comes on. */
function productionCost({ hours, startCosts }) {
  let [total, wasOn] = [0, undefined];
  for (const { point } of readPoints(grid, [readFileSync(hours)], hours)) {
    const { on, pg } = point.generators;
    grid.generators.forEach(({ name, cost }, row) => {
      if (on[row] && name in startCosts)
        total += costAt(cost, pg[row]) + (wasOn?.[row] === 0 ? startCosts[name] : 0);
    });
    wasOn = on;
  }
  return total;
}

const learned = await dispatchAndRestore(LEARNED);
const advice = join(CACHE, 'loop', 'advice');
const { verdict } = await studies.tune({
  case: casePath,
  from: learned.hours,
  advice,
  steps: 0,
  force: true,
});
writeFileSync(join(advice, 'apply_advice.py'), ADVICE_SCRIPT);
console.log(`\n${[verdict.headline, ...verdict.points].join('\n')}`);
const meanOf = (key) => mean(learned.result.results.map((hour) => hour[key]));
const loadScale = Number((1 + meanOf('lossesMw') / meanOf('loadMw')).toFixed(4));

const runs = {
  'No advice': await dispatchAndRestore(TESTED),
  [`Load x ${loadScale}`]: await dispatchAndRestore({ ...TESTED, loadScale }),
  Advice: await dispatchAndRestore({ ...TESTED, advice }),
};
printTable(
  `${TESTED.days} days from ${TESTED.firstDay}, with what was learned on the ${LEARNED.days} before`,
  [
    'Dispatch',
    'Feasible hours',
    'Generator-hours started',
    'Mean MW moved',
    'Cost after restoring ($)',
    'MWh shed in DC',
  ],
  Object.entries(runs).map(([name, run]) => [
    name,
    `${run.result.feasible} of ${run.result.hours}`,
    run.result.unitHoursStarted,
    figure(run.result.meanMovedMw),
    figure(productionCost(run), 5),
    figure(run.shedMwh),
  ]),
);
