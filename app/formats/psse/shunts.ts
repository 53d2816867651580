// The settings that the blocks of switched shunts can reach, in MVAr at 1 p.u.
import type { SwitchedShunt } from '../../grid/case.ts';
import type { RawRecord } from './records.ts';

/** MODSW. The modes above these step, to control a plant, a converter or another shunt. */
export const [LOCKED, STEPS_BY_VOLTAGE, CONTINUOUS] = [0, 1, 2];
const [BLOCKS, STEPS_PER_BLOCK] = [8, 9];
/** Eight blocks in any combination have up to 10^8 settings. */
const MOST_SETTINGS = 5000;

const tidy = (values: number[]): number[] =>
  [...new Set(values.map((value) => Number(value.toFixed(6)) + 0))].sort((first, second) => first - second);
const sums = (first: number[], second: number[]): number[] =>
  tidy(first.flatMap((one) => second.map((other) => one + other)));

function ownSettings(record: RawRecord): number[] {
  const blocks: number[][] = [];
  for (let block = 1; block <= BLOCKS; block++) {
    const [count, step] = [record.number(`n${block}`, 0), record.number(`b${block}`, 0)];
    if (count === 0 || step === 0) break;
    if (count < 0 || count > MOST_SETTINGS) record.refuse(`block ${block} has ${count} steps`);
    if (record.number(`s${block}`, 1) !== 0) blocks.push(Array<number>(Math.ceil(count)).fill(step));
  }
  const runningTotals = (steps: number[]): number[] => {
    let total = 0;
    return [0, ...steps.map((step) => (total += step))];
  };
  // With ADJM 0, reactors or else capacitors come in step by step, in the file's order.
  const steps = blocks.flat();
  const inOrder = tidy([-1, 1].flatMap((sign) => runningTotals(steps.filter((step) => sign * step > 0))));
  if (record.number('adjm', 0) === 0) return inOrder;
  let combined = [0];
  for (const block of blocks) {
    combined = sums(combined, runningTotals(block));
    if (combined.length > MOST_SETTINGS) return inOrder;
  }
  return combined;
}

interface Bank extends SwitchedShunt {
  record: RawRecord;
  /** The settings of this bank and those before it, together. */
  totals: number[];
}

/** Those that may move, the continuous ones first. The others stay as they are, like fixed shunts. */
function movableBanks(records: RawRecord[]): Bank[] {
  const isContinuous = (record: RawRecord): boolean => record.number('modsw', 1) === CONTINUOUS;
  const banks: Bank[] = [];
  for (const record of records.toSorted(
    (first, second) => Number(isContinuous(second)) - Number(isContinuous(first)),
  )) {
    if (record.number('modsw', 1) === LOCKED) continue;
    const [settings, before] = [ownSettings(record), banks.at(-1)?.totals ?? [0]];
    if (settings.length < 2 || (banks.length > 0 && settings.length * before.length > MOST_SETTINGS))
      continue;
    const totals = sums(before, settings);
    banks.push({
      record,
      mvar: record.number('binit', 0),
      settings,
      continuous: isContinuous(record),
      totals,
    });
  }
  return banks;
}

const spanOf = (settings: number[]): number => settings[settings.length - 1] - settings[0];

/** The shunts in service at one bus, as one. It is continuous if the continuous ones bridge every step of the rest. */
export function combinedShunt(records: RawRecord[]): SwitchedShunt | undefined {
  const banks = movableBanks(records);
  if (banks.length === 0) return undefined;
  const continuous = banks.every(
    ({ continuous, settings }, at) =>
      continuous ||
      (at > 0 &&
        settings.slice(1).every((next, step) => next - settings[step] <= spanOf(banks[at - 1].totals))),
  );
  const mvar = banks.reduce((sum, bank) => sum + bank.mvar, 0);
  return { mvar, settings: banks[banks.length - 1].totals, continuous: continuous && banks[0].continuous };
}

/** The reverse: a setting for each movable shunt, near its present one, so that they add up to `mvar`. */
export function shareSetting(records: RawRecord[], mvar: number): Map<RawRecord, number> {
  const banks = movableBanks(records);
  const shares = new Map<RawRecord, number>();
  let left = mvar;
  for (let at = banks.length - 1; at > 0; at--) {
    const [bank, { totals }] = [banks[at], banks[at - 1]];
    const within = (value: number, range: number[]): number =>
      Math.min(Math.max(value, range[0]), range[range.length - 1]);
    const byRange = (share: number): number => Math.abs(left - share - within(left - share, totals));
    const byStep = (share: number): number =>
      Math.min(...totals.map((total) => Math.abs(left - share - total)));
    const choices = bank.continuous
      ? [within(left - within(left - bank.mvar, totals), bank.settings)]
      : bank.settings.toSorted((first, second) => Math.abs(first - bank.mvar) - Math.abs(second - bank.mvar));
    const share =
      choices.find((choice) => byStep(choice) < 1e-5) ??
      choices.reduce((best, choice) => (byRange(choice) < byRange(best) ? choice : best));
    shares.set(bank.record, share);
    left -= share;
  }
  return banks.length > 0 ? shares.set(banks[0].record, left) : shares;
}

// PowSyBl rounds BINIT to a step, even of a continuous shunt, and under ADJM 0 it counts capacitors on top of all the
// reactors. So a setting is written in a way that it, too, reaches.

const needsAnyOrder = ({ mvar, settings }: SwitchedShunt): boolean => mvar > 0 && settings[0] < 0;

/** ADJM and the blocks that reach the settings in turn, outwards from zero; none if RAW has too few for that. */
export function blocksOf(shunt: SwitchedShunt): Record<string, number> | undefined {
  const settings = shunt.continuous ? continuousSteps(shunt) : shunt.settings;
  if (!shunt.settings.includes(0)) return undefined;
  const blocks: { count: number; step: number }[] = [];
  for (const side of [settings.filter((mvar) => mvar <= 0).reverse(), settings.filter((mvar) => mvar >= 0)])
    side.slice(1).forEach((mvar, at) => {
      const [step, last] = [mvar - side[at], blocks.at(-1)];
      if (last && Math.abs(last.step - step) < 1e-5 && last.count < STEPS_PER_BLOCK) last.count++;
      else blocks.push({ count: 1, step });
    });
  if (blocks.length === 0 || blocks.length > BLOCKS) return undefined;
  const fields: Record<string, number> = { adjm: Number(needsAnyOrder(shunt)) };
  blocks.forEach(({ count, step }, at) =>
    Object.assign(fields, { [`n${at + 1}`]: count, [`b${at + 1}`]: step }),
  );
  return fields;
}

/** The same range, with a step at the setting. Under ADJM 1 the smallest steps come first, so those up to it are small. */
function continuousSteps(shunt: SwitchedShunt): number[] {
  const { mvar, settings } = shunt;
  const [least, most] = [settings[0], settings[settings.length - 1]];
  const room = (BLOCKS - 2) * STEPS_PER_BLOCK;
  const count = needsAnyOrder(shunt) && most > mvar ? Math.min(Math.ceil(mvar / (most - mvar)), room) : 1;
  const steps = Array.from({ length: count }, (_, step) => (mvar * (step + 1)) / count);
  return tidy([least, 0, most, ...steps.filter((step) => least < step && step < most)]);
}

/** The fields of a record that must change with its BINIT. */
export function fieldsToReach(record: RawRecord, mvar: number): Record<string, number> {
  const shunt = { mvar, settings: ownSettings(record), continuous: record.number('modsw', 1) === CONTINUOUS };
  const numbers = Array.from({ length: BLOCKS }, (_, at) => at + 1);
  const isOnStep = shunt.settings.some((setting) => Math.abs(setting - mvar) < 1e-5);
  if (!record.layout.has('adjm')) return {};
  if (isOnStep || !shunt.continuous || numbers.some((block) => record.number(`s${block}`, 1) === 0))
    return isOnStep && needsAnyOrder(shunt) ? { adjm: 1 } : {};
  const blocks = blocksOf(shunt);
  const cleared = numbers.flatMap((block): [string, number][] => [
    [`n${block}`, 0],
    [`b${block}`, 0],
  ]);
  const switchedIn = numbers
    .filter((block) => blocks?.[`n${block}`] && record.layout.has('s1'))
    .map((block): [string, number] => [`s${block}`, 1]);
  return blocks ? { ...Object.fromEntries([...cleared, ...switchedIn]), ...blocks } : {};
}
