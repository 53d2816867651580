import type { JobProgress } from '../../app/api/jobs.ts';
import type { LossPoint, Progress } from '../../app/base/crew.ts';

const SHOWN_LOSS_POINTS = 300;
/** An estimate from less than this is noise. */
const SETTLING_MS = 500;

/** Turns a job's reports into what the window shows: the time left and the whole loss curve. */
export class ProgressMeter {
  private latest: Progress = { stage: 'Starting', done: 0, total: 0 };
  private start = { time: 0, done: 0 };
  private secondsLeft: number | null = null;
  private losses: LossPoint[] = [];

  record(progress: Progress, time = performance.now()): void {
    const { done, total, loss } = progress;
    // Several stages may share one count, and then one estimate.
    if (total !== this.latest.total || done < this.latest.done) this.start = { time, done };
    const [elapsed, advanced] = [time - this.start.time, done - this.start.done];
    const isKnown = elapsed >= SETTLING_MS && advanced > 0;
    this.secondsLeft = isKnown ? ((elapsed / 1000) * Math.max(total - done, 0)) / advanced : null;
    if (loss && loss.step < (this.losses.at(-1)?.step ?? 0)) this.losses = [];
    if (loss) this.losses.push(loss);
    this.latest = progress;
  }

  read(): JobProgress {
    const { stage, done, total } = this.latest;
    const step = Math.ceil(this.losses.length / SHOWN_LOSS_POINTS);
    const losses = this.losses.filter((_, index) => index % step === 0 || index === this.losses.length - 1);
    return { stage, done, total, secondsLeft: this.secondsLeft, losses };
  }
}
