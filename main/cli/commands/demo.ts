import { EXAMPLE_STUDY } from '../../../app/study/example.ts';
import { generateDataset } from '../../../app/study/generation.ts';
import { Inputs } from '../../files/inputs.ts';
import type { CommonOptions } from '../options.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';
import { checkReportOutput, type ReportOptions } from '../report-output.ts';
import { compareAndReport } from './compare.ts';

interface DemoOptions extends CommonOptions, ReportOptions {
  case: string;
  count: number;
}

export async function demo(options: DemoOptions): Promise<Outcome> {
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
