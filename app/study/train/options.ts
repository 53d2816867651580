import { DATASET, WORKERS } from '../options/common.ts';
import { SOURCES, TRAINING_OPTIONS } from '../options/learning.ts';
import { defineCommand } from '../options/option.ts';

export const TRAIN = defineCommand({
  name: 'train',
  title: 'Training',
  group: 'Restoration',
  summary: 'learn which values of the sources to trust',
  options: {
    dataset: { ...DATASET, streamed: true },
    sources: SOURCES,
    out: { kind: 'output', required: true, label: 'Model', help: 'the model file to write (.gmmodel)' },
    ...TRAINING_OPTIONS,
    hold: { ...TRAINING_OPTIONS.hold, help: 'the hold that the model will be used with' },
    workers: WORKERS,
  },
});
