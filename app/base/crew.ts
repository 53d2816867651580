/** Work that can run on any worker. Workers find it by name; all that it takes and gives is plain data. */
export interface Task<Setup, Input, Output> {
  name: string;
  /** Does the set-up once; the function that it returns keeps that state between calls. */
  prepare(setup: Setup): (input: Input) => Output;
}

/** A prepared task on one worker. Calls are answered in order. */
export interface TaskInstance<Input, Output> {
  call(input: Input): Promise<Output>;
  close(): void;
}

/** The cores that one job may use. Instances are dealt to the workers in turn. */
export interface Crew {
  readonly size: number;
  open<Setup, Input, Output>(task: Task<Setup, Input, Output>, setup: Setup): TaskInstance<Input, Output>;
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
  /** Adam runs once for each candidate, and the steps count on. */
  stage?: string;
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

/** Calls kept waiting at each instance, so that a worker never idles while its answer travels. */
const CALLS_PER_INSTANCE = 2;

/** One task at every worker, for work that comes in rounds. */
export class Team<Input, Output> {
  private readonly instances: TaskInstance<Input, Output>[];

  private constructor(instances: TaskInstance<Input, Output>[]) {
    this.instances = instances;
  }

  /** The team is closed when `work` ends, however it ends. */
  static async with<Setup, Input, Output, Result>(
    crew: Crew,
    task: Task<Setup, Input, Output>,
    setup: Setup,
    work: (team: Team<Input, Output>) => Promise<Result>,
  ): Promise<Result> {
    const instances = Array.from({ length: crew.size }, () => crew.open(task, setup));
    try {
      return await work(new Team(instances));
    } finally {
      for (const instance of instances) instance.close();
    }
  }

  /** Gives each item to the next free worker. Inputs are made only as they are needed. */
  async each<Item>(
    items: readonly Item[],
    inputOf: (item: Item) => Input,
    receive: (output: Output, index: number) => void,
  ): Promise<void> {
    let next = 0;
    const serve = async (instance: TaskInstance<Input, Output>): Promise<void> => {
      while (next < items.length) {
        const index = next++;
        receive(await instance.call(inputOf(items[index])), index);
      }
    };
    try {
      await Promise.all(Array.from({ length: CALLS_PER_INSTANCE }, () => this.instances.map(serve)).flat());
    } finally {
      next = items.length;
    }
  }

  /** Outputs in the order of the items, so that a sum over them does not depend on the number of workers. */
  async map<Item>(items: readonly Item[], inputOf: (item: Item) => Input): Promise<Output[]> {
    const outputs: Output[] = [];
    await this.each(items, inputOf, (output, index) => (outputs[index] = output));
    return outputs;
  }
}

/** Gives each input to the next free worker. Outputs arrive in any order, with their input's index. */
export function spread<Setup, Input, Output>(
  crew: Crew,
  task: Task<Setup, Input, Output>,
  setup: Setup,
  inputs: readonly Input[],
  receive: (output: Output, index: number) => void,
): Promise<void> {
  const needed: Crew = { size: Math.min(crew.size, inputs.length), open: (...call) => crew.open(...call) };
  return Team.with(needed, task, setup, (team) => team.each(inputs, (input) => input, receive));
}

export function inChunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, chunk) =>
    items.slice(chunk * size, (chunk + 1) * size),
  );
}
