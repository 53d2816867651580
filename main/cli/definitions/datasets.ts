import type { Command } from 'commander';
import { DEFAULT_SIGMA, SOLVED_SOURCES } from '../../../app/run/generate/plan.ts';
import * as option from '../options.ts';
import { addReadingOptions } from '../reading-options.ts';
import { CASE, onRun } from './command.ts';

export function addDatasetCommands(program: Command): void {
  const generate = program
    .command('generate')
    .summary('solve many load scenarios, to make a dataset')
    .description(
      'Solve many load scenarios, to make a dataset. If it is stopped, the same command resumes it.',
    )
    .argument('<case>', CASE)
    .option(
      '--count <number>',
      'scenarios to draw (with --loads: to take; default all)',
      option.wholeNumber(1),
    )
    .addOption(option.sources(`solved beside AC-OPF: ${SOLVED_SOURCES.join(', ')}`).makeOptionMandatory())
    .requiredOption('--out <folder>', 'the dataset folder to write')
    .option(
      '--sigma <number>',
      'standard deviation of the factor on each load',
      option.decimal,
      DEFAULT_SIGMA,
    )
    .addOption(option.seed())
    .option('--shard <i/n>', 'solve only part i of n, from 1; `merge` joins the parts', option.shard)
    .option(
      '--loads <file>',
      'your own scenarios in place of random ones: by bus, or hours by area, zone or in total',
    )
    .option('--spread', 'take the --count scenarios from all over that file, not from its start')
    .option('--commit', 'choose the running units for each scenario, and switch shunts if need be')
    .option(
      '--outages <k>',
      'k random branches out in each scenario, none splitting the grid',
      option.wholeNumber(0),
    )
    .addOption(option.powerUnit())
    .addOption(option.skipUnmatched())
    .addOption(option.costs())
    .addOption(option.force())
    .addOption(option.workers());
  addReadingOptions(generate, ['loads']).optionsGroup('Options:');
  onRun(generate, async () => (await import('../commands/generate.ts')).generate);

  const merge = program
    .command('merge')
    .description('join the shards of a dataset, a schedule or an outage study')
    .argument('<shards...>', "each shard's --out, in any order")
    .requiredOption('--out <path>', 'the dataset folder to write, or the output of the whole run')
    .addOption(option.caseFormat())
    .option('--summary <file>', 'for `outages --from`: write the summary of the whole run as .csv')
    .addOption(option.report())
    .option('--allow-missing', 'merge even if some shards are missing')
    .addOption(option.force());
  onRun(merge, async () => (await import('../commands/merge.ts')).merge);
}
