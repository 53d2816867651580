import type { Case } from '../grid/case.ts';
import type { Dataset } from '../grid/dataset.ts';
import { InputError } from '../base/errors.ts';

/** Joins datasets of one case, in the order given. Each scenario stays in its split. */
export function mergeDatasets(name: string, parts: readonly Dataset[]): Dataset {
  const [first] = parts;
  const holders = new Map<string, Dataset>();
  for (const part of parts) {
    const refuse = (reason: string): never => {
      throw new InputError(reason, { file: part.name });
    };
    if (electricalData(part.case) !== electricalData(first.case))
      refuse(`its case differs from that of ${first.name}`);
    if (part.sources.toSorted().join() !== first.sources.toSorted().join())
      refuse(
        `its sources are ${part.sources.join(', ')}, and those of ${first.name} ${first.sources.join(', ')}`,
      );
    // A dataset may number its two splits alike.
    const labels = [
      ...part.train.map(({ id }) => `training scenario ${id}`),
      ...part.test.map(({ id }) => `test scenario ${id}`),
    ];
    for (const label of labels) {
      const holder = holders.get(label);
      if (holder) refuse(`${label} is also in ${holder.name}`);
      holders.set(label, part);
    }
  }
  return {
    ...first,
    name,
    train: parts.flatMap((part) => part.train),
    test: parts.flatMap((part) => part.test),
    setAside: parts.flatMap((part) => part.setAside),
    solveSeconds: meanSolveSeconds(parts),
    warnings: [...new Set(parts.flatMap((part) => part.warnings))],
  };
}

function electricalData({ baseMva, buses, generators, branches }: Case): string {
  return JSON.stringify([baseMva, buses, generators, branches]);
}

/** Over the scenarios of those parts that know their times. */
function meanSolveSeconds(parts: readonly Dataset[]): Map<string, number> {
  const sums = new Map<string, { seconds: number; scenarios: number }>();
  for (const { train, test, solveSeconds } of parts) {
    const size = train.length + test.length;
    for (const [source, mean] of size > 0 ? solveSeconds : []) {
      const { seconds, scenarios } = sums.get(source) ?? { seconds: 0, scenarios: 0 };
      sums.set(source, { seconds: seconds + size * mean, scenarios: scenarios + size });
    }
  }
  return new Map([...sums].map(([source, { seconds, scenarios }]) => [source, seconds / scenarios]));
}
