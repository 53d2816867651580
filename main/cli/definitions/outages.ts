import type { Command } from 'commander';
import { SLACK_MODES } from '../../../app/flow/bus-schedule.ts';
import { RATING_SETS } from '../../../app/grid/network.ts';
import * as option from '../options.ts';
import { CASE, onRun } from './command.ts';

function addFlowOptions(command: Command, rating: string): void {
  command
    .optionsGroup('The power flow:')
    .addOption(option.choice('--rating <set>', rating, RATING_SETS))
    .addOption(
      option.choice(
        '--slack <kind>',
        'who balances: all units by headroom (the default), or the reference bus',
        SLACK_MODES,
      ),
    )
    .option('--no-q-limits', 'let units hold their voltage whatever MVAr it takes')
    .optionsGroup('Options:');
}

export function addOutageCommands(program: Command): void {
  const check = program
    .command('check')
    .summary('see whether a case solves as it stands, and what is wrong with it')
    .description(
      'Run a power flow on the case as stored, and list its violations, islands and suspicious data.',
    )
    .argument('<case>', CASE)
    .option('--repair', 'find the point within all limits that moves the fewest MW')
    .option('--out <file>', 'write the solved or repaired case: .raw or .m')
    .addOption(option.report());
  addFlowOptions(check, 'the branch ratings to hold (default: a)');
  onRun(check, async () => (await import('../commands/check.ts')).check);

  const outages = program
    .command('outages')
    .summary('test a case, or every restored hour, against the loss of each line and unit')
    .description(
      'Solve a full AC power flow for each outage, from the dispatch that the case stores or from restored hours. ' +
        'If a run with --out or --report is stopped, the same command resumes it.',
    )
    .argument('<case>', CASE)
    .option('--list <file>', 'PSS/E .con, MATPOWER change table or CSV (default: each branch and unit)')
    .option(
      '--voltage-margin <p.u.>',
      'how far a voltage may pass its normal limits after an outage',
      option.decimal,
    )
    .option('--repair', 'find the least redispatch, or load shed, that clears each violated outage')
    .option('--out <file>', 'write a .csv with a row for each outage, and with --from for each hour')
    .addOption(option.report())
    .option(
      '--shard <i/n>',
      'screen only part i of n of the hours, or else of the outages; `merge` joins the parts',
      option.shard,
    )
    .addOption(option.workers())
    .optionsGroup('Over a schedule:')
    .option('--from <file>', 'the restored hours that `schedule --out F.csv` wrote')
    .addOption(option.hours('screen only these'))
    .option(
      '--summary <file>',
      'write a .csv of which outage breaks which limit, in how many hours, and the worst',
    );
  addFlowOptions(outages, 'the branch ratings after an outage (default: c, or where there is none b, or a)');
  onRun(outages, async () => (await import('../commands/outages.ts')).outages);
}
