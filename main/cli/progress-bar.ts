import type { Progress, WorkContext } from '../../app/base/crew.ts';
import { throttled } from '../jobs/progress.ts';
import { withCrew } from '../jobs/thread-crew.ts';

interface Screen {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

const BAR_WIDTH = 16;
const CLEAR_LINE = '\r\x1b[K';
const LOG_EVERY_MS = 10_000;
const ESTIMATE_AFTER_MS = 2000;

/** One line that redraws itself in a terminal. A log file gets a line per stage, and then one now and again. */
export class ProgressBar {
  private readonly screen: Screen;
  private readonly now: () => number;
  private start?: Progress & { time: number };
  private last: Progress = { stage: '', done: 0, total: 0 };
  private loggedAt = -Infinity;

  constructor(screen: Screen, now = () => performance.now()) {
    this.screen = screen;
    this.now = now;
  }

  show(progress: Progress): void {
    const time = this.now();
    // Several stages may share one count, and then they share one estimate.
    if (progress.total !== this.start?.total || progress.done < this.last.done)
      this.start = { ...progress, time };
    if (progress.stage !== this.last.stage) this.loggedAt = -Infinity;
    this.last = progress;
    const line = describe(progress, progress.done - this.start.done, time - this.start.time);
    if (this.screen.isTTY) {
      // A line that wraps cannot be redrawn.
      this.screen.write(CLEAR_LINE + line.slice(0, (this.screen.columns || 80) - 1));
    } else if (time - this.loggedAt >= LOG_EVERY_MS) {
      this.loggedAt = time;
      this.screen.write(`${line}\n`);
    }
  }

  clear(): void {
    if (this.screen.isTTY) this.screen.write(CLEAR_LINE);
  }
}

/** The rate counts only this run's work, since a resumed one starts part of the way along. */
function describe({ stage, done, total, loss }: Progress, doneHere: number, elapsedMs: number): string {
  if (total === Infinity) return `${stage}, iteration ${done}`;
  const share = total > 0 ? Math.min(1, done / total) : 0;
  const bar = '#'.repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, '-');
  const parts = [`[${bar}]${String(Math.floor(100 * share)).padStart(4)}%`, stage];
  if (loss) parts.push(`loss ${(loss.validation ?? loss.training).toExponential(2)}`);
  if (doneHere > 0 && done < total && elapsedMs >= ESTIMATE_AFTER_MS)
    parts.push(`${clock(((total - done) * elapsedMs) / doneHere)} left`);
  return parts.join('  ');
}

function clock(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds < 100) return `${seconds} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Gives long work its threads and a progress bar on stderr. With `buses`, no more threads than fit in memory. */
export async function withProgress<T>(
  { workers, quiet, buses }: { workers?: number; quiet?: boolean; buses?: number },
  work: (context: WorkContext) => Promise<T>,
): Promise<T> {
  const bar = new ProgressBar(quiet ? { write: () => undefined } : process.stderr);
  try {
    const report = throttled((progress) => bar.show(progress));
    return await withCrew((crew) => work({ crew, report }), { workers, buses });
  } finally {
    bar.clear();
  }
}
