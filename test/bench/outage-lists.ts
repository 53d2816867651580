// The cost of long contingency lists: reading and planning them, and refusing one past the limit.
import { LIMITS } from '../../app/formats/limits.ts';
import { readOutageList } from '../../app/formats/outages/read-list.ts';
import { planPoint } from '../../app/run/outages/outages.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { cpuTimed, duration, figure, printTable } from './measure.ts';

const grid = loadBundledCase('ieee118');
const single = grid.branches.filter(
  ({ from, to }) => grid.branches.filter((other) => other.from === from && other.to === to).length === 1,
);
const pairOf = (at) => [at, Math.floor(at / single.length)].map((own) => single[own % single.length]);
const FORMS = {
  con: (at) =>
    `CONTINGENCY C${at}\n${pairOf(at)
      .map(({ from, to }) => `OPEN BRANCH FROM BUS ${from} TO BUS ${to}\n`)
      .join('')}END\n`,
  csv: (at) =>
    `C${at},${pairOf(at)
      .map(({ from, to }) => `${from}-${to}`)
      .join()}\n`,
};

const rows = [];
for (const [form, entry] of Object.entries(FORMS)) {
  for (const count of [100_000, 1_000_000, LIMITS.listEntries + 1]) {
    const bytes = new TextEncoder().encode(Array.from({ length: count }, (_, at) => entry(at)).join(''));
    const { result, seconds } = cpuTimed(() => {
      try {
        return `${figure(planPoint(grid, { list: readOutageList(`list.${form}`, bytes, grid) }).outages.length, 7)} planned`;
      } catch (error) {
        if (count <= LIMITS.listEntries) throw error;
        return 'refused';
      }
    });
    rows.push([form, figure(count, 7), result, duration(seconds)]);
  }
}
printTable('Lists of double contingencies', ['Form', 'Entries', 'Result', 'CPU time'], rows);
