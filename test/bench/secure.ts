// Secure hours and the GO Competition's cases, each screened again by a separate power flow, and beside Ipopt.
// Name parts (reference, ipopt, weeks, competition, sample, year) to run only those. The grids of 2,000 buses
// (texas, texasCost) take many minutes, so they run only when named.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { solveSecurely } from '../../app/run/secure/cheapest.ts';
import { hourRestoration } from '../../app/secure/secure-hours.ts';
import { buildIfStale } from '../../scripts/bundle.ts';
import { argumentsOf, referenceOf, total } from '../schedule/published.ts';
import { competitionPlan, SECURED, securedRequest } from '../secure/published.ts';
import { insecureOutages } from '../secure/rescreen.ts';
import { hasShared } from '../support/shared.ts';
import { measureCommand } from './command.ts';
import { bestCpuSeconds, cpuTimed, duration, figure, printTable } from './measure.ts';
import { ipoptSecureHour } from './secure-ipopt.ts';

/** On a large grid the separate flow screens those that the result names, and about this many others. */
const OTHERS_RESCREENED = 60;

/** The outages that the separate flow finds insecure and the result does not name. */
function falseClaims(grid, { outages, settings }, { result, point }) {
  const named = new Set(result.unsecured.map(({ outage }) => outage));
  const binding = new Set(result.binding.map(({ outage }) => outage));
  const step = grid.buses.length > 1000 ? Math.ceil(outages.length / OTHERS_RESCREENED) : 1;
  const claimed = outages.filter(({ id }, at) => !named.has(id) && (binding.has(id) || at % step === 0));
  return insecureOutages(grid, point, claimed, settings);
}

/** Every `step`th hour on this thread, after a first pass over `warmUp` of them. */
async function securedHours(study, step, warmUp = 30) {
  const request = await securedRequest(study);
  const restore = hourRestoration({ ...request, listed: request.schedule.listed });
  const positions = [...request.schedule.hours.keys()].filter((position) => position % step === 0);
  const run = (position) => restore(request.schedule.hour(position));
  positions.slice(0, warmUp).forEach(run);
  const hours = positions.map((position) => {
    const { result, seconds } = cpuTimed(() => run(position));
    return { ...result, position, seconds };
  });
  return { request, hours, run };
}

function hoursRow(title, { request, hours }, isRescreened = true) {
  const mean = (valueOf) => total(hours, valueOf) / hours.length;
  const feasible = hours.filter(({ result }) => result.status === 'feasible');
  const wrong =
    isRescreened &&
    feasible.flatMap((hour) =>
      falseClaims(request.case, request.contingencies, hour).map((id) => `${hour.result.scenario} ${id}`),
    );
  return [
    title,
    `${total(hours, ({ result }) => result.secure)} of ${hours.length}`,
    ...['unsecured', 'started'].map((key) => figure(mean(({ result }) => result[key].length))),
    figure(mean(({ result }) => result.movedMw)),
    figure(
      mean(({ result }) => result.rounds),
      2,
    ),
    duration(mean(({ seconds }) => seconds)),
    wrong ? wrong.join(', ') || 'none' : 'not screened again',
  ];
}

const printHours = (...rows) =>
  printTable(
    'Secure hours, in the mean',
    ['Hours', 'Secure', 'Unsecured', 'Started', 'MW moved', 'Rounds', 'CPU', 'False claims'],
    rows,
  );

async function printCompetition(names) {
  const rows = [];
  for (const name of names) {
    const plan = await competitionPlan(name);
    const { result: solved, seconds } = cpuTimed(() => solveSecurely(plan, { allow: ['shunts'] }));
    const { objective, screened, unsecured, rounds } = solved.result;
    const wrong = falseClaims(plan.case, plan, solved).join(', ') || 'none';
    const secured = `${screened - unsecured.length} of ${screened}`;
    rows.push([name, objective.toFixed(2), secured, rounds, duration(seconds), wrong]);
  }
  printTable('The GO Competition', ['Case', '$/h', 'Secured', 'Rounds', 'CPU', 'False claims'], rows);
}

const PARTS = {
  async reference() {
    const secured = await securedHours(SECURED.reference, 11);
    printHours(hoursRow("The reference's", secured));
    const reference = referenceOf(SECURED.reference);
    const pairs = secured.hours
      .map(({ result }) => [result, reference.get(result.scenario)])
      .filter(([, own]) => own.secure === '1');
    const ratio = total(pairs, ([ours]) => ours.movedMw) / total(pairs, ([, own]) => own.moved_mw);
    const worst = Math.max(...pairs.map(([ours, own]) => ours.movedMw / own.moved_mw));
    const count = total(pairs, ([ours]) => ours.secure);
    console.log(
      `\nOf its ${pairs.length} secure hours, ${count} are, with ${ratio.toFixed(3)} times its MW and at most ${worst.toFixed(3)}.`,
    );
  },
  async ipopt() {
    const { request, hours, run } = await securedHours(SECURED.reference, 11);
    const binding = hours.filter(({ result }) => result.secure && result.binding.length > 0);
    const rows = binding
      .filter((_, at) => at % 3 === 0)
      .map(({ position, result }) => {
        const ours = bestCpuSeconds(() => run(position), 3);
        const [peer] = ['monotone', 'adaptive']
          .map((strategy) => ({ strategy, ...ipoptSecureHour(request, position, strategy) }))
          .sort((a, b) => b.secure - a.secure || a.seconds - b.seconds);
        const outcome = `${figure(peer.movedMw)}${peer.secure ? '' : ', not secure'}`;
        return [
          result.scenario,
          figure(result.movedMw),
          outcome,
          peer.copies,
          duration(ours),
          `${duration(peer.seconds)} (${peer.strategy})`,
          figure(peer.seconds / ours, 2),
        ];
      });
    printTable(
      "Every third hour in which outages bind, beside Ipopt's solves",
      ['Hour', 'MW', "Ipopt's", 'Copies', 'CPU', "Ipopt's", 'Times as fast'],
      rows,
    );
  },
  weeks: async () => printHours(hoursRow('PLEXOS weeks, every 7th', await securedHours(SECURED.weeks, 7))),
  competition: () => printCompetition(['go1_14', 'go1_500a', 'go1_500c']),
  sample: async () =>
    printHours(hoursRow('PLEXOS year, every 97th', await securedHours(SECURED.year, 97), false)),
  async year() {
    await buildIfStale();
    const folder = mkdtempSync(join(tmpdir(), 'gridmend-bench-'));
    const flags = '--operable --allow start --secure --voltage-margin 0.05'.split(' ');
    const rows = [
      ['The weeks', SECURED.weeks],
      ['The year', SECURED.year],
    ].map(([title, study]) => {
      const run = measureCommand([...argumentsOf(study), ...flags, '--out', join(folder, `${title}.csv`)]);
      return [
        title,
        run.stdout.split('\n')[0],
        duration(run.seconds),
        duration(run.cpuSeconds),
        `${figure(run.megabytes)} MB`,
      ];
    });
    rmSync(folder, { recursive: true });
    printTable(
      'The whole command, against every branch and generator',
      ['PLEXOS', 'Verdict', 'Time', 'CPU', 'Memory'],
      rows,
    );
  },
};

const SLOW_PARTS = {
  texas: async () => printHours(hoursRow('texas2000, first hour', await securedHours(SECURED.texas, 24, 0))),
  texasCost: () => printCompetition(['texas_2000']),
};

if (!hasShared) console.log('The secure benchmark needs the public data in ../shared.');
else
  for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS))
    await (PARTS[part] ?? SLOW_PARTS[part])();
