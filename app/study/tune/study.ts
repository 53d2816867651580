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
import { caseOfHours } from '../projects.ts';
import { defineStudy, onlyEntry } from '../study.ts';
import { studiedHours } from './hours.ts';
import { TUNE } from './options.ts';
import { lostScenarios, view } from './view.ts';

/** PyPSA's files are made with the run, since a stored case no longer has the loads of its snapshots. */
type Entry = Tuned & { forPypsa?: [name: string, text: string][] };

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
  const table =
    from ??
    refuse('a case is tuned from its restored hours; give them with --from, or give a dataset in its place');
  const structure = buildStructure(caseOfHours(grid, table));
  const { hours, warnings } = studiedHours(structure, table);
  const run = async (context: WorkContext): Promise<Entry> => {
    const tuned = tuneHours(structure, hours, settings, context);
    tuned.result.warnings.push(...warnings);
    const { advice } = tuned.result;
    return { ...tuned, forPypsa: grid.pypsa && advice && (await pypsaAdvice(structure.case, advice)) };
  };
  return { basis: { case: structure.case }, run };
}

export const study = defineStudy({
  ...TUNE,
  ...view,
  plan,
  task: async ({ run }, sink: Sink<Entry>, context) => sink.write(await run(context), 0),
  summarise: (_, entries: Iterable<Entry>) => onlyEntry(entries).result,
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
    advice({ basis: { case: grid }, entries, result: { advice } }, name) {
      if (!advice) return { said: 'Advice comes only from restored hours.' };
      const { forPypsa = [] } = onlyEntry(entries);
      const use = grid.pypsa ? ' For PyPSA, apply_advice.py there applies all of it to any snapshots.' : '';
      return { files: [...adviceTables(grid, advice), ...forPypsa], said: `The advice is in ${name}.${use}` };
    },
  },
});
