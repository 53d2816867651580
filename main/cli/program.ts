// What the commands accept. Each loads its own module when it runs, so that a quick command starts quickly.
import { Command } from 'commander';
import { FORMULATIONS } from '../../app/opf/result.ts';
import { DEFAULT_HOLD, METHODS } from '../../app/restore/methods.ts';
import { EXAMPLE_STUDY } from '../../app/study/example.ts';
import { DEFAULT_SIGMA, SOLVED_SOURCES } from '../../app/study/generation-plan.ts';
import { VERSION } from '../version.ts';
import * as option from './options.ts';
import { type Outcome, printOutcome } from './output.ts';

const CASE = 'a MATPOWER, PSS/E, PowerModels, pandapower or OPFData file, or a name from `gridmend cases`';
const DATASET = 'a dataset folder or a PGLearn folder';

const EPILOGUE = `
A study from a case alone:
  gridmend generate ieee118 --count 1000 --sources socp,lpac --out data
  gridmend compare data --report comparison.pdf
  gridmend train data --out ieee118.gmmodel
  gridmend restore data --model ieee118.gmmodel --out restored.csv

Exit codes: 0 done, 1 a solve failed or is infeasible, 2 bad input or usage.`;

export function createProgram(): Command {
  const program = new Command('gridmend')
    .description('Restores AC operating points from relaxed, approximated and learned OPF solutions.')
    .version(VERSION)
    .addHelpText('after', EPILOGUE)
    .showHelpAfterError('(add --help to see the options)')
    .exitOverride();
  addStartCommands(program.commandsGroup('Start here:'));
  addCaseCommands(program.commandsGroup('Cases:'));
  addDatasetCommands(program.commandsGroup('Datasets:'));
  addLearningCommands(program.commandsGroup('Restoration:'));
  addRestoreCommand(program);
  return program;
}

/** `load` gives a function of the command's arguments and then its options. */
function onRun(
  command: Command,
  load: () => Promise<(...args: never[]) => Outcome | Promise<Outcome>>,
): void {
  command
    .option('--json', 'print one JSON value')
    .option('--quiet', 'show no progress')
    .action(async (...args) => {
      const run = await load();
      printOutcome(await run(...(args as never[])), command.opts().json === true);
    });
}

function addStartCommands(program: Command): void {
  program
    .command('open')
    .description('open the desktop app')
    .option('--browser', 'run it in the browser, and print its address')
    .option('--workspace <folder>', 'the folder of the workspace, or its .gridmend file')
    .option('--no-launch', 'only print the address; start no browser')
    .action(async (options) => (await import('./commands/open.ts')).open(options));
  program.helpCommand('help [command]', "show a command's options");

  const demo = program
    .command('demo')
    .description('run a whole study on a bundled case')
    .option('--case <case>', CASE, EXAMPLE_STUDY.caseName)
    .option('--count <number>', 'scenarios', option.wholeNumber(10), EXAMPLE_STUDY.generation.count)
    .addOption(option.report().default('gridmend-demo.html'))
    .addOption(option.workers());
  onRun(demo, async () => (await import('./commands/demo.ts')).demo);
}

function addCaseCommands(program: Command): void {
  const cases = program.command('cases').description('list the bundled cases');
  onRun(cases, async () => (await import('./commands/info.ts')).cases);

  const info = program
    .command('info')
    .description('summarise a case')
    .argument('<case>', CASE)
    .addOption(option.costs());
  onRun(info, async () => (await import('./commands/info.ts')).info);

  const solve = program
    .command('solve')
    .description('solve an optimal power flow')
    .argument('<case>', CASE)
    .addOption(
      option.choice('--formulation <name>', 'exact, relaxed or approximate', FORMULATIONS).default('ac'),
    )
    .option('--out <file>', 'write the solution: .csv, .xlsx, .json or .m')
    .addOption(option.costs());
  onRun(solve, async () => (await import('./commands/solve.ts')).solve);
}

function addDatasetCommands(program: Command): void {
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
    .option('--loads <file>', 'your own scenarios, in place of random ones')
    .addOption(option.powerUnit())
    .addOption(option.skipUnmatched())
    .addOption(option.costs())
    .addOption(option.force())
    .addOption(option.workers());
  onRun(generate, async () => (await import('./commands/generate.ts')).generate);

  const merge = program
    .command('merge')
    .description('join the shards of a dataset')
    .argument('<shards...>', 'dataset folders, in any order')
    .requiredOption('--out <folder>', 'the dataset folder to write')
    .option('--allow-missing', 'merge even if some shards are missing')
    .addOption(option.force());
  onRun(merge, async () => (await import('./commands/merge.ts')).merge);
}

function addLearningCommands(program: Command): void {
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
  onRun(withAdamOptions(compare), async () => (await import('./commands/compare.ts')).compare);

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
  onRun(withAdamOptions(train), async () => (await import('./commands/train.ts')).train);
}

function withAdamOptions(command: Command): Command {
  return command
    .option('--steps <number>', "Adam's steps (default: the recipe's)", option.wholeNumber(1))
    .option('--batch-size <number>', "scenarios per step (default: the recipe's)", option.wholeNumber(1))
    .option('--learning-rate <number>', "Adam's step size (default: the recipe's)", option.decimal);
}

function addRestoreCommand(program: Command): void {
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
    .option('--out <file>', 'write the restored points: .csv, .xlsx, .json or (one scenario) .m')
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
  onRun(restore, async () => (await import('./commands/restore.ts')).restore);
}
