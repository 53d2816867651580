// Each command loads its own module when it runs, so that a quick one starts quickly.
import { Command } from 'commander';
import type { Options } from '../../app/study/options/option.ts';
import { STUDIES, STUDY_NAMES } from '../../app/study/studies.ts';
import { VERSION } from '../version.ts';
import { addCommand, addReportingCommand } from './flags.ts';
import { CASES, DEMO, INFO, MERGE, OPEN } from './other-commands.ts';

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
  addCommand(program, OPEN, async (values) => (await import('./commands/open.ts')).open(values));
  program.helpCommand('help [command]', "show a command's options");
  addReportingCommand(program, DEMO, async (values, quiet) =>
    (await import('./commands/demo.ts')).demo(values, quiet),
  );
  for (const name of STUDY_NAMES)
    addReportingCommand<Options>(program, STUDIES[name].command, async (values, quiet) =>
      (await import('./commands/study.ts')).runCommand(name, values, quiet),
    );
  addReportingCommand(program, CASES, async () => (await import('./commands/cases.ts')).cases());
  addReportingCommand(program, INFO, async (values) => (await import('./commands/info.ts')).info(values));
  addReportingCommand(program, MERGE, async (values, quiet) =>
    (await import('./commands/merge.ts')).merge(values, quiet),
  );
  return program;
}
