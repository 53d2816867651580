import { writeModel } from '../../formats/model-file.ts';
import type { Model } from '../../learn/model.ts';
import { trainModel } from '../../learn/train.ts';
import type { Sink } from '../../run/runner.ts';
import { TRAINING_OPTIONS } from '../options/learning.ts';
import { pick } from '../options/option.ts';
import { type Basis, defineStudy, onlyEntry } from '../study.ts';
import { trainingData } from '../training-data.ts';
import { TRAIN } from './options.ts';
import { type Training, view } from './view.ts';

type TrainingBasis = Basis & Pick<Training, 'out' | 'setAside' | 'warnings'>;

interface Trained {
  model: Model;
  seconds: number;
}

export const study = defineStudy({
  ...TRAIN,
  ...view,
  async plan(values, context) {
    const started = performance.now();
    const { dataset, sources } = await trainingData(
      values.dataset,
      { sources: values.sources, splits: ['train'] },
      context,
    );
    const { case: grid, setAside, warnings } = dataset;
    const basis: TrainingBasis = { case: grid, out: values.out, setAside: setAside.length, warnings };
    return { basis, dataset, settings: { sources, ...pick(TRAINING_OPTIONS, values) }, started };
  },
  async task({ dataset, settings, started }, sink: Sink<Trained>, context) {
    const model = await trainModel(dataset, settings, context);
    await sink.write({ model, seconds: (performance.now() - started) / 1000 }, 0);
  },
  summarise({ out, setAside, warnings }: TrainingBasis, entries: Iterable<Trained>): Training {
    const { model, seconds } = onlyEntry(entries);
    return { out, ...model.record, seconds, setAside, warnings: [...warnings, ...model.record.warnings] };
  },
  outputs: {
    out: ({ entries }, name) => ({
      contents: writeModel(onlyEntry(entries).model),
      said: `The model is in ${name}.`,
    }),
  },
});
