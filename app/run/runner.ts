import { type Crew, inlineCrew, type Task, type TaskInstance, type WorkContext } from '../base/crew.ts';

/** The same work on each of many scenarios. A worker is sent `chunkSize` of them at a time. */
export interface Study<Setup, Input, Output> {
  /** For the progress report. */
  stage: string;
  task: Task<Setup, Input[], Output[]>;
  setup: Setup;
  total: number;
  /** The inputs from this position on. They are asked for only as workers become free. */
  inputs(first: number): Iterable<Input> | AsyncIterable<Input>;
  chunkSize: number;
}

export interface Sink<Output> {
  /** How many outputs it holds from an earlier run of the same study, which goes on from there. */
  held?: number;
  /** Those outputs, for work whose course depends on them. */
  earlier?: Iterable<unknown>;
  write(output: Output, position: number): void | Promise<void>;
}

/** Chunks under way or waiting for an earlier one, for each worker. This bounds the memory. */
const CHUNKS_AHEAD = 8;
/** Calls kept waiting at each worker, so that it never idles while its answer travels. */
const CALLS_PER_WORKER = 2;

/** Streams the inputs through the crew, and gives the sink their outputs in order. */
export async function runStudy<Setup, Input, Output>(
  study: Study<Setup, Input, Output>,
  sink: Sink<Output>,
  { crew, report }: WorkContext,
): Promise<void> {
  const { stage, total, chunkSize } = study;
  let done = sink.held ?? 0;
  report({ stage, done, total });
  if (done >= total) return;
  const workers = new Workers(crew, study, Math.ceil((total - done) / chunkSize));
  const underWay: Promise<Output[]>[] = [];
  const deliverFirst = async (): Promise<void> => {
    for (const output of (await underWay.shift()) ?? []) await sink.write(output, done++);
    report({ stage, done, total });
  };
  try {
    for await (const chunk of chunksOf(study.inputs(done), chunkSize)) {
      const outputs = workers.call(chunk);
      // A failure is raised when its turn comes, or not at all if an earlier one ends the study.
      outputs.catch(() => undefined);
      if (underWay.push(outputs) >= workers.capacity) await deliverFirst();
    }
    while (underWay.length > 0) await deliverFirst();
  } finally {
    workers.close();
  }
}

/** Gives each call to the first worker that is free. */
class Workers<Setup, Input, Output> {
  readonly capacity: number;
  private readonly instances: TaskInstance<Input[], Output[]>[];
  private readonly free: TaskInstance<Input[], Output[]>[];
  private readonly waiting: ((instance: TaskInstance<Input[], Output[]>) => void)[] = [];

  constructor(crew: Crew, { task, setup }: Study<Setup, Input, Output>, chunks: number) {
    // A thread would cost a single chunk its start-up and a second copy of the case, for no gain.
    const host = chunks === 1 ? inlineCrew : crew;
    this.instances = Array.from({ length: Math.min(host.size, chunks) }, () => host.open(task, setup));
    this.free = Array.from({ length: CALLS_PER_WORKER }, () => this.instances).flat();
    this.capacity = host === inlineCrew ? 1 : CHUNKS_AHEAD * this.instances.length;
  }

  async call(chunk: Input[]): Promise<Output[]> {
    const instance =
      this.free.shift() ??
      (await new Promise<TaskInstance<Input[], Output[]>>((use) => this.waiting.push(use)));
    const outputs = await instance.call(chunk);
    const next = this.waiting.shift();
    if (next) next(instance);
    else this.free.push(instance);
    return outputs;
  }

  close(): void {
    this.waiting.length = 0;
    for (const instance of this.instances) instance.close();
  }
}

async function* chunksOf<Item>(
  items: Iterable<Item> | AsyncIterable<Item>,
  size: number,
): AsyncGenerator<Item[]> {
  let chunk: Item[] = [];
  for await (const item of items) {
    if (chunk.push(item) < size) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}
