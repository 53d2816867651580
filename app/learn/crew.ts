/** Work that can run on any worker. Workers find it by name; all that it takes and gives is plain data. */
export interface Task<Setup, Input, Output> {
  name: string;
  /** Does the set-up once; the function that it returns keeps that state between calls. */
  prepare(setup: Setup): (input: Input) => Output;
}

/** A prepared task on one worker. Calls are answered in order. */
export interface Desk<Input, Output> {
  call(input: Input): Promise<Output>;
  close(): void;
}

/** The cores that one job may use. Desks are dealt to the workers in turn. */
export interface Crew {
  readonly size: number;
  open<Setup, Input, Output>(task: Task<Setup, Input, Output>, setup: Setup): Desk<Input, Output>;
}

export interface Progress {
  stage: string;
  done: number;
  total: number;
  /** A new point of the loss curve, while training. */
  loss?: LossPoint;
}

export interface LossPoint {
  step: number;
  training: number;
  validation: number | null;
}

/** What long work gets from its host. To cancel, the host throws from `report` or ends the process. */
export interface WorkContext {
  crew: Crew;
  report(progress: Progress): void;
}

/** Runs everything on the caller's thread. */
export const inlineCrew: Crew = {
  size: 1,
  open(task, setup) {
    const run = task.prepare(setup);
    return { call: async (input) => run(input), close: () => undefined };
  },
};

export const quietContext: WorkContext = { crew: inlineCrew, report: () => undefined };

/** Calls kept waiting at each desk, so that a worker never idles while its answer travels. */
const CALLS_PER_DESK = 2;

/** Gives each input to the next free worker. Outputs arrive in any order, with their input's index. */
export async function spread<Setup, Input, Output>(
  crew: Crew,
  task: Task<Setup, Input, Output>,
  setup: Setup,
  inputs: readonly Input[],
  receive: (output: Output, index: number) => void,
): Promise<void> {
  const desks = Array.from({ length: Math.min(crew.size, inputs.length) }, () => crew.open(task, setup));
  let next = 0;
  const serve = async (desk: Desk<Input, Output>): Promise<void> => {
    while (next < inputs.length) {
      const index = next++;
      receive(await desk.call(inputs[index]), index);
    }
  };
  try {
    await Promise.all(Array.from({ length: CALLS_PER_DESK }, () => desks.map(serve)).flat());
  } finally {
    next = inputs.length;
    for (const desk of desks) desk.close();
  }
}
