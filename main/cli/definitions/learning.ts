import type { Command } from 'commander';
import { DEFAULT_SOLVES } from '../../../app/learn/settings.ts';
import { DEFAULT_HOLD } from '../../../app/restore/methods.ts';
import * as option from '../options.ts';
import { DATASET, onRun } from './command.ts';

export function addLearningCommands(program: Command): void {
  const compare = program
    .command('compare')
    .description('train, and compare every method on every source')
    .argument('<dataset>', DATASET)
    .addOption(option.sources('each alone, then all together; may include ml (default: all)'))
    .addOption(option.recipe())
    .addOption(option.hold().default(DEFAULT_HOLD))
    .addOption(option.seed())
    .addOption(option.report())
    .addOption(option.workers());
  onRun(withTrainingOptions(compare), async () => (await import('../commands/compare.ts')).compare);

  const train = program
    .command('train')
    .description('learn which values of the sources to trust')
    .argument('<dataset>', DATASET)
    .addOption(option.sources('the sources to combine; may include ml (default: all)'))
    .requiredOption('--out <file>', 'the model file to write (.gmmodel)')
    .addOption(option.recipe())
    .addOption(option.hold('the hold that the model will be used with').default(DEFAULT_HOLD))
    .addOption(option.seed())
    .addOption(option.workers());
  onRun(withTrainingOptions(train), async () => (await import('../commands/train.ts')).train);
}

function withTrainingOptions(command: Command): Command {
  return command
    .option(
      '--solve <number>',
      `solve AC-OPF for this many representative training scenarios that have no true solution, and learn from those (default: ${DEFAULT_SOLVES} if the dataset has none)`,
      option.wholeNumber(1),
    )
    .option('--steps <number>', "Adam's steps (default: the recipe's)", option.wholeNumber(1))
    .option('--batch-size <number>', "scenarios per step (default: the recipe's)", option.wholeNumber(1))
    .option('--learning-rate <number>', "Adam's step size (default: the recipe's)", option.decimal);
}
