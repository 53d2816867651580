const WARM_UP_SECONDS = 0.5;

/** The shortest of `repeats` runs after a warm-up, in seconds: the one least disturbed by the rest of the machine. */
export function bestSeconds(run, repeats = 30) {
  const once = () => {
    const started = performance.now();
    run();
    return (performance.now() - started) / 1000;
  };
  for (let spent = 0; spent < WARM_UP_SECONDS;) spent += once();
  return Math.min(...Array.from({ length: repeats }, once));
}

/** The CPU time of one run, which other programs on the machine hardly disturb. */
export function cpuTimed(run) {
  const before = process.cpuUsage();
  const result = run();
  const { user, system } = process.cpuUsage(before);
  return { result, seconds: (user + system) / 1e6 };
}

/** The least CPU time of `repeats` runs, after a warm-up. The peers' scripts do the same, in peers/timing.py. */
export function bestCpuSeconds(run, repeats) {
  for (let spent = 0; spent < WARM_UP_SECONDS;) spent += cpuTimed(run).seconds;
  return Math.min(...Array.from({ length: repeats }, () => cpuTimed(run).seconds));
}

export const fastestOf = (runs) => runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));

export async function timed(work) {
  const started = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - started) / 1000 };
}

export const figure = (value, digits = 3) =>
  Number(value.toPrecision(digits)).toLocaleString('en', { maximumFractionDigits: 9 });
export const duration = (seconds) => (seconds < 1 ? `${figure(1000 * seconds)} ms` : `${figure(seconds)} s`);

export function printTable(title, header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}
