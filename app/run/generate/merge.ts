import type { Case } from '../../grid/case.ts';
import { type Dataset, type DatasetFacts, type Split, SPLITS } from '../../grid/dataset.ts';
import { InputError } from '../../base/errors.ts';

/** Joins datasets of one case, in the order given. Each scenario stays in its split. */
export function mergeDatasets(name: string, parts: readonly Dataset[]): Dataset {
  const merger = new Merger();
  for (const part of parts) {
    merger.check(part);
    merger.add(part, { train: part.train.map(({ id }) => id), test: part.test.map(({ id }) => id) });
  }
  return {
    ...merger.facts(name),
    train: parts.flatMap((part) => part.train),
    test: parts.flatMap((part) => part.test),
  };
}

/** Checks that parts belong together and joins their facts, without holding a scenario. */
export class Merger {
  private first?: DatasetFacts;
  private readonly holders = { train: new Map<string, string>(), test: new Map<string, string>() };
  private readonly setAside: Dataset['setAside'][] = [];
  private readonly warnings = new Set<string>();
  private readonly times = new Map<string, { seconds: number; scenarios: number }>();

  /** Call before the part's scenarios are read. */
  check(part: DatasetFacts): void {
    const first = (this.first ??= part);
    if (electricalData(part.case) !== electricalData(first.case))
      throw new InputError(`its case differs from that of ${first.name}`, { file: part.name });
    if (part.sources.toSorted().join() !== first.sources.toSorted().join())
      throw new InputError(
        `its sources are ${part.sources.join(', ')}, and those of ${first.name} ${first.sources.join(', ')}`,
        { file: part.name },
      );
  }

  add(part: DatasetFacts, ids: Record<Split, string[]>): void {
    // A dataset may number its two splits alike.
    for (const split of SPLITS) {
      for (const id of ids[split]) {
        const holder = this.holders[split].get(id);
        if (holder !== undefined)
          throw new InputError(
            `${split === 'train' ? 'training' : 'test'} scenario ${id} is also in ${holder}`,
            { file: part.name },
          );
        this.holders[split].set(id, part.name);
      }
    }
    this.setAside.push(part.setAside);
    for (const warning of part.warnings) this.warnings.add(warning);
    const size = ids.train.length + ids.test.length;
    for (const [source, mean] of size > 0 ? part.solveSeconds : []) {
      const { seconds, scenarios } = this.times.get(source) ?? { seconds: 0, scenarios: 0 };
      this.times.set(source, { seconds: seconds + size * mean, scenarios: scenarios + size });
    }
  }

  /** Solve times are means over the scenarios of those parts that know theirs. */
  facts(name: string): DatasetFacts {
    if (!this.first) throw new InputError('There is nothing to merge.');
    return {
      name,
      case: this.first.case,
      sources: this.first.sources,
      setAside: this.setAside.flat(),
      solveSeconds: new Map(
        Array.from(this.times, ([source, { seconds, scenarios }]) => [source, seconds / scenarios]),
      ),
      warnings: [...this.warnings],
    };
  }
}

function electricalData({ baseMva, buses, generators, branches }: Case): string {
  return JSON.stringify([baseMva, buses, generators, branches]);
}
