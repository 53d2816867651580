import { countOf } from '../../../app/base/wording.ts';
import type { Given } from '../../../app/study/options/option.ts';
import { textOf } from '../../../app/study/present.ts';
import type { StudyName } from '../../../app/study/studies.ts';
import { keepHeapSmall } from '../../files/spool.ts';
import { type Finished, runOnDisk } from '../../studies/run-on-disk.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';

/** The command of any declared study. */
export async function runCommand(name: StudyName, given: Given, quiet = false): Promise<Outcome> {
  keepHeapSmall();
  let unlockOutputs = (): void => undefined;
  /** Its listener is gone by then, so the signal ends the process as it would have. */
  const explainResuming = (): void => {
    console.error('\nStopped. The same command carries on from here.');
    unlockOutputs();
    process.kill(process.pid, 'SIGINT');
  };
  try {
    const finished = await runOnDisk(name, given, {
      withContext: (crew, work) => withProgress({ ...crew, quiet }, work),
      onLog({ held, header }, unlock) {
        unlockOutputs = unlock;
        if (held > 0) console.error(`Resuming after ${countOf(held, header.item)}.`);
        // A search of unknown length may not pause for minutes, and a listener would keep it from being stopped.
        if (header.total < Infinity) process.once('SIGINT', explainResuming);
      },
    });
    return outcomeOf(finished);
  } finally {
    process.off('SIGINT', explainResuming);
  }
}

export function outcomeOf({ study, run, said, resumed, close }: Finished): Outcome {
  return {
    text: [...textOf(study, run), said],
    json: { ...(study.json?.(run) ?? run.result), resumed },
    warnings: run.result.warnings ?? [],
    unsolved: study.isUnsolved?.(run.result),
    close,
  };
}
