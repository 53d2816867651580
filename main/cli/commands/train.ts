import { writeModel } from '../../../app/formats/model-file.ts';
import type { Candidate, TrainingRecord } from '../../../app/learn/model-summary.ts';
import type { TrainSettings } from '../../../app/learn/settings.ts';
import { trainModel } from '../../../app/learn/train.ts';
import { NUMBER_STYLES, numberColumn, textColumn } from '../../../app/report/columns.ts';
import { formatCount, formatScientific, formatSeconds } from '../../../app/report/format.ts';
import { checkWritable, writeAtomically } from '../../files/atomic.ts';
import { Inputs } from '../../files/inputs.ts';
import { loadDataset, sourcesOf } from '../dataset-io.ts';
import { facts, table } from '../../../app/report/plain-text.ts';
import type { CommonOptions } from '../options.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';

interface TrainOptions extends CommonOptions, Omit<TrainSettings, 'sources'> {
  sources?: string[];
  out: string;
}

const CANDIDATE_COLUMNS = [
  textColumn<Candidate>({ key: 'name', title: 'Candidate' }, ({ name }) => name),
  numberColumn<Candidate>(
    { key: 'loss', title: 'Voltage error in validation' },
    NUMBER_STYLES.scientific,
    (row) => row.validationLoss,
  ),
  textColumn<Candidate>({ key: 'chosen', title: '' }, ({ chosen }) => (chosen ? 'chosen' : '')),
];

export async function train(path: string, options: TrainOptions): Promise<Outcome> {
  const { out, recipe, hold, seed, solve, steps, batchSize, learningRate } = options;
  checkWritable(out);
  const inputs = new Inputs();
  const folder = inputs.folder(path);
  const started = performance.now();
  const { model, dataset } = await withProgress(options, async (context) => {
    const dataset = await loadDataset(folder, { sources: options.sources, splits: ['train'] }, context);
    inputs.refuseToOverwrite(out);
    const sources = options.sources ?? sourcesOf(dataset, folder);
    const settings = { sources, recipe, hold, seed, solve, steps, batchSize, learningRate };
    return { dataset, model: await trainModel(dataset, settings, context) };
  });
  writeAtomically(out, writeModel(model));

  const { record } = model;
  const seconds = (performance.now() - started) / 1000;
  return {
    text: [
      `The model is in ${out}.`,
      describe(record, dataset.setAside.length, seconds),
      record.candidates.length > 1 ? table(CANDIDATE_COLUMNS, record.candidates) : '',
    ],
    json: { out, ...record, seconds },
    warnings: [...dataset.warnings, ...record.warnings],
  };
}

function describe(record: TrainingRecord, setAside: number, seconds: number): string {
  const { sources, recipe, hold } = record.settings;
  const counts = `${formatCount(record.trainingScenarios)} for training, ${formatCount(record.validationScenarios)} for validation`;
  return facts([
    ['Case', record.caseName],
    ['Sources', sources.join(', ')],
    ['Recipe', recipe],
    ['Hold', hold],
    ['Scenarios', counts + (setAside > 0 ? `; the dataset sets ${formatCount(setAside)} aside` : '')],
    ['Solved by AC-OPF', record.solvedScenarios ? formatCount(record.solvedScenarios) : null],
    ['Voltage error', `${formatScientific(record.validationLoss)} in validation`],
    ['Time', formatSeconds(seconds)],
  ]);
}
