import { Command } from 'commander';
import { describe, expect, it } from 'vitest';
import { settle } from '../../app/study/options/check.ts';
import { commandLine, settingFacts } from '../../app/study/options/describe.ts';
import { flagOf } from '../../app/study/options/option.ts';
import { loadStudy, STUDIES, STUDY_NAMES } from '../../app/study/studies.ts';
import { addCommand } from '../../main/cli/flags.ts';
import * as otherCommands from '../../main/cli/other-commands.ts';
import { workFolder } from './support.ts';

const COMMANDS = [...Object.values(STUDIES).map(({ command }) => command), ...Object.values(otherCommands)];

/** The settled values of these words on the command line. */
async function parsed(command, words) {
  const program = new Command().exitOverride().configureOutput({ writeErr() {} });
  let values;
  addCommand(program, command, async (own) => void (values = own));
  await program.parseAsync([command.name, ...words], { from: 'user' });
  return values;
}

const SAMPLE = {
  name: 'sample',
  group: 'Samples',
  summary: 'a sample',
  options: {
    case: { kind: 'case', positional: true, required: true, help: 'a case' },
    tables: { kind: 'file', repeats: true, help: '' },
    controls: {
      kind: 'choices',
      words: ['svc', 'taps'],
      labels: { svc: 'SVCs' },
      all: true,
      label: 'Controls',
      help: '',
    },
    band: { kind: 'range', min: 0.5, max: 1.5, unit: 'p.u.', label: 'Band', help: '' },
    slack: { kind: 'choice', words: ['shared', 'single'], default: 'shared', label: 'Slack', help: '' },
    qLimits: { kind: 'switch', default: true, advanced: true, label: 'Limits', help: '' },
    steps: { kind: 'whole', min: 1, needs: 'band', conflicts: 'sheet', label: 'Steps', help: '' },
    sheet: { kind: 'pairs', label: 'Sheets', help: '' },
    out: { kind: 'output', help: '' },
  },
};

describe('an option that is declared once', () => {
  const words = [
    'my case.raw',
    '--tables',
    'a.csv',
    '--tables',
    "$b's.csv",
    '--controls',
    'ALL',
    '--band',
    '0.95,1.05',
    '--no-q-limits',
    '--sheet',
    'loads=A=B',
    '--out',
    'x.csv',
  ];

  it('gives a flag, the settings of a report, and the command that repeats the run', async () => {
    const values = await parsed(SAMPLE, words);
    expect(values).toEqual({
      case: 'my case.raw',
      tables: ['a.csv', "$b's.csv"],
      controls: ['svc', 'taps'],
      band: [0.95, 1.05],
      slack: 'shared',
      qLimits: false,
      sheet: { loads: 'A=B' },
      out: 'x.csv',
    });
    expect(commandLine(SAMPLE, values)).toBe(
      `gridmend sample "my case.raw" --tables a.csv --tables '$b'\\''s.csv' --controls svc,taps --band 0.95,1.05 --no-q-limits --sheet loads=A=B`,
    );
    expect(settingFacts(SAMPLE.options, values).map(({ label, text }) => `${label}: ${text}`)).toEqual([
      'Controls: SVCs and taps',
      'Band: 0.95 to 1.05 p.u.',
      'Slack: shared',
      'Limits: No',
      'Sheets: loads=A=B',
    ]);
  });

  it.each([
    [{ band: [1.05, 0.95] }, '--band 1.05,0.95', 'the lower first'],
    [{ band: [0.9, 95] }, '--band 0.9,95', 'from 0.5 to 1.5 p.u.'],
    [{ slack: 'none' }, '--slack none', 'Choose from shared, single'],
    [{ steps: 1.5 }, '--steps 1.5', 'A whole number from 1'],
    [{ steps: 2 }, '--steps 2', '--steps needs --band'],
    [
      { steps: 2, band: [0.9, 1.1], sheet: { a: 'b' } },
      '--steps 2 --band 0.9,1.1 --sheet a=b',
      'cannot be used with --sheet',
    ],
  ])('refuses %j in the same words in every host', async (given, flags, message) => {
    expect(() => settle(SAMPLE.options, { case: 'a.m', ...given })).toThrow(message);
    await expect(parsed(SAMPLE, ['a.m', ...flags.split(' ')])).rejects.toThrow(message);
  });

  it('is not confused with one that is misspelt', async () => {
    await expect(workFolder().run('check', { qlimits: false })).rejects.toThrow(
      'there is no option "qlimits"',
    );
  });
});

/** Two different values that the option takes. */
function twoValues(option) {
  const low = option.min ?? 0;
  if (option.words) return [option.words[0], option.words[1]];
  if (option.kind === 'whole') return [low + 1, low + 2].map(String);
  if (option.kind === 'number' || option.kind === 'numbers') return [low + 0.01, low + 0.02].map(String);
  if (option.kind === 'range') return [0.01, 0.02].map((width) => `${low},${low + width}`);
  if (option.kind === 'shard') return ['1/2', '2/2'];
  return option.kind === 'pairs' ? ['loads=first', 'loads=second'] : ['first', 'second'];
}

it.each(COMMANDS.map((command) => [command.name, command]))(
  '%s uses or refuses each repeated flag',
  async (_, command) => {
    for (const [key, option] of Object.entries(command.options)) {
      if (option.positional || option.kind === 'switch' || option.words?.length === 1) continue;
      const alone = { ...command, options: { [key]: { ...option, needs: undefined, conflicts: undefined } } };
      const [first, second] = twoValues(option).map((value) => [flagOf(key, option), value]);
      const both = await parsed(alone, [...first, ...second]).catch((error) => error);
      if (both instanceof Error) expect(both.message, key).toContain('given twice');
      else for (const [, value] of [first, second]) expect(String(both[key]), key).toContain(value);
    }
  },
);

it('does not take a second --voltage-deviation for the rise', async () => {
  const words = ['a.m', '--voltage-deviation', '0.03', '--voltage-deviation', '0.05'];
  await expect(parsed(STUDIES.outages.command, words)).rejects.toThrow('given twice');
});

it('takes a shard from a program as the command line writes it', () => {
  const options = { shard: { kind: 'shard' } };
  expect(settle(options, { shard: '3/20' })).toEqual({ shard: { index: 3, of: 20 } });
  expect(() => settle(options, { shard: '3' })).toThrow('as in 3/20');
});

it.each(STUDY_NAMES)('the declaration of %s is whole', async (name) => {
  const { options, outputs = {}, ...study } = await loadStudy(name);
  expect(study.name).toBe(name);
  for (const [key, { kind, needs, conflicts }] of Object.entries(options)) {
    for (const other of [needs, conflicts].filter(Boolean)) expect(options, key).toHaveProperty(other);
    if (kind === 'output' && key !== 'report') expect(outputs).toHaveProperty(key);
  }
  const defaults = Object.entries(options).map(([key, own]) => [key, { ...own, required: false }]);
  expect(() => settle(Object.fromEntries(defaults), {})).not.toThrow();
});

it('a report gives the settings of its run, and the command that repeats it', async () => {
  const { at, text, schedule } = workFolder();
  const outcome = await schedule({ allow: ['taps', 'start'], hours: '2..3', report: at('hours.html') });
  expect(outcome.result.results.map(({ scenario }) => scenario)).toEqual(['2', '3']);
  expect(outcome.commandLine).toMatch(/^gridmend schedule .*case\.m.* --allow start,taps --hours 2\.\.3$/);
  for (const part of [
    'Starting generators and Moving taps',
    '--allow start,taps --hours 2..3',
    '3: peak load',
  ])
    expect(text('hours.html')).toContain(part);
});
