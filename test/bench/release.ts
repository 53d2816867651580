// This checkout beside another that is built, such as the last release: the same commands in turns, by CPU time.
// It fails if an answer differs. Usage: node test/bench/release.ts FOLDER [COMMAND...]
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { quantile } from '../../app/base/vectors.ts';
import { buildIfStale, TARGETS } from '../../scripts/bundle.ts';
import { argumentsOf, PUBLISHED } from '../schedule/published.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { measureCommand } from './command.ts';
import { duration, figure, printTable } from './measure.ts';

const [checkout = '', ...chosen] = process.argv.slice(2);
const bundles = [resolve(checkout, 'dist/cli'), TARGETS.cli.folder];
if (!checkout || !existsSync(join(bundles[0], 'cli.js')))
  throw new Error('Give the folder of another checkout, after running `npm run build` in it.');

/** Each command takes turns until it has had this much CPU time, but no fewer or more turns than these. */
const TURNS = { seconds: 6, least: 3, most: 15 };
/** Relative, or below 1 absolute. In MW on 100 MVA, it is a tenth of the tolerance of feasibility. */
const TOLERANCE = 1e-5;
/** Times differ from run to run, a solver may take another path to the same answer, and warnings may be reworded. */
const NOT_COMPARED = /seconds|^iterations$|^warnings$/i;
/** Since 0.3, the starts that are advised are those that `--allow start` would make. */
const ADVICE = ['wouldStart', 'remedies', 'verdict'];

const folder = mkdtempSync(join(tmpdir(), 'gridmend-bench-'));
const inputs = join(folder, 'inputs');
const ONE_THREAD = ['--workers', '1'];

/** What the other checkout writes is the input of both, which also shows that this one opens it. */
const MAKERS = {
  data: ['generate', 'ieee57', '--count', '100', '--sources', 'socp,dc', ...ONE_THREAD],
  'model.gmmodel': ['train', 'data', ...ONE_THREAD],
  'hours.csv': [...argumentsOf(PUBLISHED.weeks), '--allow', 'start', ...ONE_THREAD],
};

function made(name) {
  if (name === 'model.gmmodel') made('data');
  if (!existsSync(join(inputs, name))) measureCommand([...MAKERS[name], '--out', name], inputs, bundles[0]);
  return join(inputs, name);
}

const COMMANDS = [
  ['--version', () => []],
  ['info ieee118', () => ['ieee118']],
  ['check ieee118', () => ['ieee118']],
  ['check pegase1354 --repair', () => ['pegase1354', '--repair', '--out', 'case.raw']],
  ['solve ieee14', () => ['ieee14']],
  ['solve ieee300', () => ['ieee300', '--out', 'solution.csv']],
  ['generate 100 scenarios of ieee57', () => [...MAKERS.data.slice(1), '--out', 'data']],
  ['train on them', () => [made('data'), '--out', 'model.gmmodel', ...ONE_THREAD]],
  ['restore them', () => [made('data'), '--model', made('model.gmmodel'), ...ONE_THREAD]],
];
const SHARED_COMMANDS = [
  ['outages case118', () => [sharedPath('cases/case118.m'), ...ONE_THREAD]],
  ['schedule the PLEXOS weeks, with starts', () => [...MAKERS['hours.csv'].slice(1), '--out', 'hours.csv']],
  ['schedule them as committed', () => [...argumentsOf(PUBLISHED.weeks).slice(1), ...ONE_THREAD], ADVICE],
  ['outages --from them', () => [PUBLISHED.weeks.case, '--from', made('hours.csv'), ...ONE_THREAD]],
];

/** Where `ours` lacks a value of `theirs`, or has another. It may have more keys, and other values for the `corrected` ones. */
function* differences(theirs, ours, corrected, path = '') {
  if (typeof theirs === 'number' && typeof ours === 'number') {
    if (Math.abs(theirs - ours) <= TOLERANCE * Math.max(1, Math.abs(theirs))) return;
  } else if (theirs instanceof Object && ours instanceof Object && theirs.length === ours.length) {
    for (const key of Object.keys(theirs))
      if (!NOT_COMPARED.test(key) && !corrected.includes(key))
        yield* differences(theirs[key], ours[key], corrected, `${path}.${key}`);
    return;
  } else if (theirs === ours) return;
  const shown = (value) => JSON.stringify(value)?.slice(0, 100);
  yield `${path} was ${shown(theirs)}, and is ${shown(ours)}`;
}

/** In these rankings, ties such as twin generators come in the order of their rounding errors. Each is sorted by name. */
const RANKINGS = new Map([
  ['before', ({ description }) => description],
  ['voltages', ({ outage, kind, id }) => `${outage} ${kind} ${id}`],
]);

function answerIn(json) {
  return JSON.parse(json, (key, value) => {
    const nameOf = Array.isArray(value) && RANKINGS.get(key);
    return nameOf ? value.sort((first, second) => nameOf(first).localeCompare(nameOf(second))) : value;
  });
}

/** Each run has an empty folder, so that it neither resumes nor finds its output there already. */
function runAfresh(words, bundle) {
  return measureCommand([...words, '--json'], mkdtempSync(join(folder, 'run-')), bundle);
}

function rowOf([title, argumentsFor, corrected = []]) {
  const words = [title.split(' ')[0], ...argumentsFor()];
  // The first turn fills the compile cache, and is not timed.
  const first = bundles.map((bundle) => runAfresh(words, bundle));
  const found =
    title === '--version' ? [] : [...differences(...first.map(({ stdout }) => answerIn(stdout)), corrected)];
  for (const difference of found.slice(0, 5)) console.error(`${title}: ${difference}`);
  if (found.length > 0) process.exitCode = 1;

  const length = Math.max(TURNS.least, Math.min(TURNS.most, TURNS.seconds / first[0].cpuSeconds));
  const turns = Array.from({ length }, () => bundles.map((bundle) => runAfresh(words, bundle).cpuSeconds));
  const [theirs, ours] = [0, 1].map((side) =>
    quantile(
      turns.map((turn) => turn[side]),
      0.5,
    ),
  );
  const answers = found.length === 0 ? 'the same' : `${found.length} differ`;
  return [title, duration(theirs), duration(ours), figure(ours / theirs), turns.length, answers];
}

try {
  await buildIfStale(['cli']);
  mkdirSync(inputs);
  const commands = [...COMMANDS, ...(hasShared ? SHARED_COMMANDS : [])].filter(
    ([title]) => chosen.length === 0 || chosen.includes(title.split(' ')[0]),
  );
  printTable(
    'Whole commands beside another checkout, by median CPU time',
    ['Command', 'The other', 'This one', 'Ratio', 'Turns', 'Answers'],
    commands.map(rowOf),
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
