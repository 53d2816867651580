// What a model of DC solutions is worth at 118 buses: without true solutions, across conditions, and on another case.
import { quietContext } from '../../app/base/crew.ts';
import { Random } from '../../app/base/random.ts';
import { mean } from '../../app/base/vectors.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { stateLoss } from '../../app/grid/rows.ts';
import { examplesOf, networkOf } from '../../app/learn/examples.ts';
import { applyModel } from '../../app/learn/model.ts';
import { trainModel } from '../../app/learn/train.ts';
import { Estimator } from '../../app/restore/estimator.ts';
import { GeneralFit } from '../../app/restore/general-fit.ts';
import { withoutGrossErrors } from '../../app/restore/gross-errors.ts';
import { Ladder } from '../../app/restore/ladder.ts';
import { generateDataset } from '../../app/run/generate/generation.ts';
import { DEFAULT_SIGMA } from '../../app/run/generate/plan.ts';
import { restoreScenarios } from '../../app/run/restore/restoration.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { figure, printTable } from './measure.ts';

const SETTINGS = { sources: ['dc'], recipe: 'adaptive', hold: 'limits', seed: 1 };
const ieee118 = () => loadBundledCase('ieee118');

function generate(settings, grid = ieee118()) {
  const request = { case: grid, settings: { sources: ['dc'], sigma: DEFAULT_SIGMA, ...settings } };
  return generateDataset(grid.name, request, quietContext);
}

/** Every scenario of a dataset that is drawn with another seed than any for training. */
async function testSet(settings, grid?) {
  const dataset = await generate({ ...settings, seed: 2 }, grid);
  return { case: dataset.case, scenarios: [...dataset.train, ...dataset.test] };
}

const train = (dataset, solve?) => trainModel(dataset, { ...SETTINGS, solve }, quietContext);

/** Of the model by itself: how often a row is weighted down as out of reach, and the loss there without and with that. */
function outOfReach(model, { case: grid, scenarios }) {
  const structure = buildNetwork(grid);
  const [estimator, generalFit] = [new Estimator(structure), new GeneralFit(structure)];
  const pairs = examplesOf(structure, scenarios, SETTINGS.sources).flatMap((example) => {
    const { loads, changes, solutions, trueState } = example;
    const network = networkOf(structure, example);
    const { measurements } = applyModel(network, model, solutions, loads, 'limits');
    const first = new Ladder(network, generalFit).fit({ measurements, loads, hold: 'limits' });
    if (!first.converged || !withoutGrossErrors(measurements, first.values)) return [];
    const second = estimator.estimate({ measurements, loads, hold: 'limits', changes });
    return [[first, second].map(({ values }) => stateLoss(values, trueState))];
  });
  if (pairs.length === 0) return '0';
  const [without, withRule] = [0, 1].map((side) => mean(pairs.map((pair) => pair[side])).toExponential(1));
  return `${pairs.length}: ${without} to ${withRule}`;
}

const rows = [];
async function measure(trainedOn, testedOn, model, test) {
  const summaryOf = async (method) =>
    (await restoreScenarios({ ...test, model, settings: { ...SETTINGS, method } }, quietContext)).summary;
  const both = [await summaryOf('unit'), await summaryOf('trained')];
  rows.push([
    trainedOn,
    testedOn,
    test.scenarios.length,
    `${figure(100 * both[1].feasibleShare)}%`,
    both.map(({ loss }) => loss.toExponential(1)).join(' to '),
    both.map(({ costGapPercent }) => figure(costGapPercent, 2)).join(' to '),
    outOfReach(model, test),
  ]);
  console.error(rows.at(-1).join(' | '));
}

const intact = await generate({ count: 300, seed: 1 });
const unsolved = intact.train.map((scenario) => ({ ...scenario, truth: undefined }));
const selfTrained = await train({ ...intact, train: unsolved }, 100);
const bySolving = `\`--solve 100\` of ${unsolved.length}`;
await measure(bySolving, 'The same case', selfTrained, await testSet({ count: 60 }));

const [otherCosts, otherLimits] = [ieee118(), ieee118()];
const random = new Random(1);
for (const { cost } of otherCosts.generators) cost.coefficients[1] *= 0.5 + random.uniform();
for (const bus of otherLimits.buses) bus.vmax = 1.04;
for (const line of otherLimits.branches) line.rating *= 1.2;
await measure(bySolving, 'Each price x 0.5 to 1.5', selfTrained, await testSet({ count: 30 }, otherCosts));
await measure(
  bySolving,
  'Ratings x 1.2, voltages to 1.04',
  selfTrained,
  await testSet({ count: 30 }, otherLimits),
);

const outages = await generate({ count: 500, seed: 1, outages: 1 });
const otherOutages = await testSet({ count: 120, outages: 1 });
const isEven = ({ changes }) => changes.openBranches[0] % 2 === 0;
const half = outages.train.filter(isEven);
const unseen = { ...otherOutages, scenarios: otherOutages.scenarios.filter((scenario) => !isEven(scenario)) };
await measure(bySolving, '`--outages 1`', selfTrained, unseen);
await measure(
  `${half.length} with half of the outages`,
  'The other half',
  await train({ ...outages, train: half }),
  unseen,
);
await measure(
  `${outages.train.length} of \`--outages 1\``,
  '`--outages 1`',
  await train(outages),
  otherOutages,
);

const committed = await generate({ count: 250, seed: 1, commit: true });
const otherCommitted = await testSet({ count: 60, commit: true });
await measure(
  `${committed.train.length} of \`--commit\``,
  '`--commit`',
  await train(committed),
  otherCommitted,
);

printTable(
  'DC solutions at 118 buses with limits held, from untrained to trained',
  ['Trained on', 'Tested on', 'Scenarios', 'Feasible', 'Loss', 'Cost gap (%)', 'Out of reach'],
  rows,
);
