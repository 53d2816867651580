import { DC_CONVENTIONS, DEFAULT_TUNE_SETTINGS } from '../../tune/settings.ts';
import { CASE, CASE_FORMATS, FORCE, FROM, REPORT, SEED } from '../options/common.ts';
import { defineCommand } from '../options/option.ts';

export const CONVENTION_NAMES = { matpower: 'MATPOWER', powermodels: 'PowerModels' };

export const TUNE = defineCommand({
  name: 'tune',
  title: 'Tuned DC model',
  group: 'Planning',
  summary: 'tune a case so that its plain DC-OPF needs less correcting',
  description:
    'From a dataset, write a case whose DC-OPF comes close to the AC optimum. From a case and its restored hours, ' +
    'do the same, and write must-run rules, derated limits and loss factors for a production-cost tool.',
  options: {
    case: {
      ...CASE,
      or: 'dataset',
      label: 'Dataset or case',
      help: 'a dataset folder, or with --from a case',
    },
    from: FROM,
    out: {
      kind: 'output',
      extensions: CASE_FORMATS,
      label: 'Tuned case',
      help: 'write the tuned case: .m or .raw',
    },
    advice: {
      kind: 'output',
      folder: true,
      needs: 'from',
      label: 'Advice',
      help: 'write must-run rules, derated limits and loss factors into this folder',
    },
    force: {
      ...FORCE,
      help: 'replace files in the folder --advice even if they were edited after they were written',
    },
    report: REPORT,
    conventions: {
      kind: 'choices',
      words: DC_CONVENTIONS,
      labels: CONVENTION_NAMES,
      default: DEFAULT_TUNE_SETTINGS.conventions,
      advanced: true,
      label: 'DC conventions',
      help: "the DC models to tune for: MATPOWER's counts taps and phase shifts, and PowerModels' counts the resistance",
    },
    keepCosts: { kind: 'switch', label: 'Keep costs', help: 'leave the generator costs as they are' },
    steps: {
      kind: 'whole',
      min: 0,
      max: 100_000,
      default: DEFAULT_TUNE_SETTINGS.steps,
      advanced: true,
      label: 'Training steps',
      help: 'steps of training through the DC-OPF; 0 gives the closed form',
    },
    seed: SEED,
  },
});
