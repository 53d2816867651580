import type { WorkContext } from '../../base/crew.ts';
import { InputError } from '../../base/errors.ts';
import { adviceTables } from '../../formats/advice-tables.ts';
import { fileExtension } from '../../formats/bytes/text.ts';
import { pypsaAdvice } from '../../formats/pypsa/advice.ts';
import { writeCase } from '../../formats/write-case.ts';
import { buildStructure } from '../../grid/conditions.ts';
import type { Sink } from '../../run/runner.ts';
import { type Tuned, tuneDataset, tuneHours } from '../../run/tune/tuning.ts';
import type { Values } from '../options/option.ts';
import { defineStudy, onlyEntry } from '../study.ts';
import { studiedHours } from './hours.ts';
import { TUNE } from './options.ts';
import { lostScenarios, view } from './view.ts';

const holdsNoCosts = (name: string): boolean => fileExtension(name) === 'raw';

function plan({
  case: given,
  from,
  out = '',
  conventions,
  keepCosts,
  steps,
  seed,
}: Values<typeof TUNE.options>) {
  const settings = { conventions, keepCosts: keepCosts === true || holdsNoCosts(out), steps, seed };
  const grid = 'train' in given ? given.case : given;
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file: given.name });
  };
  if (grid.dcOnly) refuse('this case is tuned already; start from the original one');
  if (conventions.length === 0) refuse('at least one DC convention is needed');
  if ('train' in given) {
    if (from) refuse('--from goes with a case, and this is a dataset');
    return { basis: { case: grid }, run: (context: WorkContext) => tuneDataset(given, settings, context) };
  }
  const structure = buildStructure(grid);
  const { hours, warnings } = studiedHours(
    structure,
    from ??
      refuse(
        'a case is tuned from its restored hours; give them with --from, or give a dataset in its place',
      ),
  );
  const run = (context: WorkContext): Tuned => {
    const tuned = tuneHours(structure, hours, settings, context);
    tuned.result.warnings.push(...warnings);
    return tuned;
  };
  return { basis: { case: grid }, run };
}

export const study = defineStudy({
  ...TUNE,
  ...view,
  plan,
  task: ({ run }, sink: Sink<Tuned>, context) => sink.write(run(context), 0),
  summarise: (_, entries: Iterable<Tuned>) => onlyEntry(entries).result,
  isUnsolved: ({ scores }) => scores.some((score) => lostScenarios(score) > 0),
  outputs: {
    out({ entries, result }, name) {
      const losesCosts = holdsNoCosts(name) && result.changes.some(({ kind }) => kind === 'cost');
      const caveat = losesCosts
        ? ' A RAW file holds no costs, so it lacks the tuned ones; save it as .m to keep them.'
        : '';
      return {
        contents: writeCase(onlyEntry(entries).case, name),
        said: `The tuned case is in ${name}.${caveat}`,
      };
    },
    async advice({ basis: { case: grid }, result: { advice } }, name) {
      if (!advice) return { said: 'Advice comes only from restored hours.' };
      const forPypsa = grid.pypsa ? await pypsaAdvice(grid, advice) : [];
      const use = grid.pypsa ? ' For PyPSA, apply_advice.py there applies all of it to any snapshots.' : '';
      return { files: [...adviceTables(grid, advice), ...forPypsa], said: `The advice is in ${name}.${use}` };
    },
  },
});
