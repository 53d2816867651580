import type { Command } from 'commander';
import { DEFAULT_HOLD, METHODS } from '../../../app/restore/methods.ts';
import * as option from '../options.ts';
import { onRun } from './command.ts';

export function addRestoreCommand(program: Command): void {
  const restore = program
    .command('restore')
    .description('turn simplified solutions into AC operating points')
    .argument('<dataset|case>', 'a dataset, whose test scenarios are restored, or a case with --solution')
    .addOption(option.sources("the sources to combine (default: the model's, or all)"))
    .option('--model <file>', 'a model from `gridmend train`')
    .addOption(
      option.choice('--method <method>', 'by default trained with a model, and unit without', METHODS),
    )
    .addOption(option.hold(`what unit and trained must satisfy; by default the model's, or ${DEFAULT_HOLD}`))
    .option('--finish', 'go on to the exact AC-OPF optimum, and write its prices')
    .option('--out <file>', 'write the restored points: .csv, .xlsx, .json or (one scenario) .m or .raw')
    .addOption(option.report())
    .addOption(option.costs())
    .addOption(option.workers())
    .optionsGroup('With a case:')
    .option(
      '--solution <[name=]file>',
      'a solution file; repeat it for several. ac= marks the true one',
      option.repeated,
    )
    .option('--loads <file>', "the scenarios' loads (default: the case's own)")
    .addOption(option.powerUnit())
    .addOption(option.choice('--angle-unit <unit>', 'the unit of angles, likewise', ['deg', 'rad']))
    .addOption(option.skipUnmatched())
    .optionsGroup('Options:');
  onRun(restore, async () => (await import('../commands/restore.ts')).restore);
}
