import { DATASET, REPORT, WORKERS } from '../options/common.ts';
import { SOURCES, TRAINING_OPTIONS } from '../options/learning.ts';
import { defineCommand } from '../options/option.ts';

export const COMPARE = defineCommand({
  name: 'compare',
  title: 'Comparison',
  group: 'Restoration',
  summary: 'train, and compare every method on every source',
  options: {
    dataset: { ...DATASET, streamed: true },
    sources: {
      ...SOURCES,
      help: 'each alone, then all together; may include ml, and tuned for a tuned DC model (default: all)',
    },
    ...TRAINING_OPTIONS,
    report: REPORT,
    workers: WORKERS,
  },
});
