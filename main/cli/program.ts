// What the commands accept. Each loads its own module when it runs, so that a quick command starts quickly.
import { Command } from 'commander';
import { STUDIES, STUDY_NAMES } from '../../app/study/studies.ts';
import { VERSION } from '../version.ts';
import { addCaseCommands } from './definitions/cases.ts';
import { addDatasetCommands } from './definitions/datasets.ts';
import { addLearningCommands } from './definitions/learning.ts';
import { addRestoreCommand } from './definitions/restore.ts';
import { addStartCommands } from './definitions/start.ts';
import { addCommand } from './flags.ts';

const EPILOGUE = `
A year of hourly dispatch, as solved AC cases:
  gridmend schedule case.raw --dispatch dispatch.csv --loads loads.csv --allow start --out year.csv
  gridmend outages case.raw --from year.csv --report outages.pdf

A study from a case alone:
  gridmend generate ieee118 --count 1000 --sources socp,lpac --out data
  gridmend compare data --report comparison.pdf
  gridmend train data --out ieee118.gmmodel
  gridmend restore data --model ieee118.gmmodel --out restored.csv

Exit codes: 0 done, 1 a solve failed or is infeasible, 2 bad input or usage.`;

export function createProgram(): Command {
  const program = new Command('gridmend')
    .description('Restores AC operating points from hourly schedules and from fast OPF solutions.')
    .version(VERSION)
    .addHelpText('after', EPILOGUE)
    .showHelpAfterError('(add --help to see the options)')
    .exitOverride();
  addStartCommands(program.commandsGroup('Start here:'));
  for (const name of STUDY_NAMES)
    addCommand(program, STUDIES[name].command, async (given, quiet) =>
      (await import('./commands/study.ts')).runCommand(name, given, quiet),
    );
  addCaseCommands(program.commandsGroup('Cases:'));
  addDatasetCommands(program.commandsGroup('Datasets:'));
  addLearningCommands(program.commandsGroup('Restoration:'));
  addRestoreCommand(program);
  return program;
}
