import { existsSync } from 'node:fs';
import { InputError } from '../../../app/base/errors.ts';
import { writeCase } from '../../../app/formats/write-case.ts';
import { EXAMPLE_STUDY } from '../../../app/run/compare/example.ts';
import { generateDataset } from '../../../app/run/generate/generation.ts';
import { EXAMPLE_SCHEDULE, exampleSchedule } from '../../../app/run/schedule/example.ts';
import { folderEntries, writeFolderAtomically } from '../../files/atomic.ts';
import { Inputs } from '../../files/inputs.ts';
import type { CommonOptions } from '../options.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';
import { checkReportOutput, type ReportOptions } from '../report-output.ts';
import { compareAndReport } from './compare.ts';
import { runCommand } from './study.ts';

interface DemoOptions extends CommonOptions, ReportOptions {
  case: string;
  count: number;
  schedule?: boolean;
  days?: number;
  files?: string;
  out?: string;
}

export async function demo(options: DemoOptions): Promise<Outcome> {
  if (options.schedule) return demoSchedule(options);
  if ((options.days ?? options.files ?? options.out) !== undefined)
    throw new InputError('--days, --files and --out go with --schedule');
  checkReportOutput(options);
  const inputs = new Inputs();
  const request = {
    case: inputs.case(options.case),
    settings: { ...EXAMPLE_STUDY.generation, count: options.count },
  };
  return withProgress(options, async (context) => {
    const dataset = await generateDataset('demo', request, context);
    return compareAndReport(dataset, EXAMPLE_STUDY.comparison, inputs, options, context);
  });
}

async function demoSchedule(options: DemoOptions): Promise<Outcome> {
  const { days, files: folder, out, report, workers, quiet } = options;
  const { case: grid, files } = exampleSchedule(new Inputs().case(EXAMPLE_SCHEDULE.caseName), days);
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
