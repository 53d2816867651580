import { existsSync } from 'node:fs';
import { InputError } from '../../../app/base/errors.ts';
import { writeCase } from '../../../app/formats/write-case.ts';
import { EXAMPLE_STUDY } from '../../../app/run/compare/example.ts';
import { generateDataset } from '../../../app/run/generate/generation.ts';
import { EXAMPLE_SCHEDULE, exampleSchedule } from '../../../app/run/schedule/example.ts';
import type { Values } from '../../../app/study/options/option.ts';
import { checkWritable, folderEntries, writeFolderAtomically } from '../../files/atomic.ts';
import { readInput } from '../../files/disk.ts';
import { Inputs } from '../../files/inputs.ts';
import { reportFormat } from '../../reports/render.ts';
import type { DEMO } from '../other-commands.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';
import { runCommand } from './study.ts';

type DemoValues = Values<typeof DEMO.options>;

export async function demo(values: DemoValues, quiet: boolean): Promise<Outcome> {
  const { count, workers, report = freeReportName() } = values;
  reportFormat(report);
  checkWritable(report);
  if (values.schedule) return demoSchedule({ ...values, report }, quiet);
  const request = {
    case: await new Inputs().case(values.case),
    settings: { ...EXAMPLE_STUDY.generation, count },
  };
  const dataset = await withProgress({ workers, quiet }, (context) =>
    generateDataset('demo', request, context),
  );
  return runCommand('compare', { dataset, ...EXAMPLE_STUDY.comparison, report, workers }, quiet);
}

/** An earlier report may be replaced, but no other file that the user did not name. */
function freeReportName(): string {
  for (let number = 1; ; number++) {
    const name = `gridmend-demo${number > 1 ? `-${number}` : ''}.html`;
    if (!existsSync(name) || /GridMend \S+, \d{4}-/.test(Buffer.from(readInput(name)).toString()))
      return name;
  }
}

async function demoSchedule(
  { days, files: folder, out, report, workers }: DemoValues,
  quiet: boolean,
): Promise<Outcome> {
  const { case: grid, files } = exampleSchedule(await new Inputs().case(EXAMPLE_SCHEDULE.caseName), days);
  if (folder !== undefined) {
    if (existsSync(folder) && folderEntries(folder).length > 0)
      throw new InputError('the folder is not empty; choose another', { file: folder });
    const tables = Object.values(files).map(({ name, bytes }) => [name, bytes] as const);
    writeFolderAtomically(folder, [['case.m', writeCase(grid, 'case.m')], ...tables]);
  }
  const given = { case: grid, ...files, allow: EXAMPLE_SCHEDULE.allow, out, report, workers };
  const outcome = await runCommand('schedule', given, quiet);
  if (folder !== undefined) outcome.text.push(`The example's case and tables are in ${folder}.`);
  return outcome;
}
