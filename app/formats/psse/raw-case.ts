import type { Branch, Bus, Case, Generator } from '../../grid/case.ts';
import { nameSome } from '../../base/wording.ts';
import { fileStem } from '../bytes/text.ts';
import { SWITCH_REACTANCE } from '../stored-case.ts';
import type { RawRecord } from './records.ts';
import type { RawFile } from './sections.ts';

/** The case as it grows, record by record. */
export class RawCase {
  readonly grid: Case;
  readonly revision: number;
  readonly lines = new Map<string, number>();
  highestBus = 0;
  private readonly buses = new Map<number, Bus>();
  private readonly notes = new Map<string, number[]>();

  constructor({ baseMva, revision, warnings }: RawFile, file: string) {
    this.grid = { name: fileStem(file), baseMva, buses: [], generators: [], branches: [], warnings };
    this.revision = revision;
  }

  /** The bus that a field names. A minus sign only marks the metered end. */
  busAt(record: RawRecord, position: number): Bus {
    const id = Math.abs(record.number(position));
    return this.buses.get(id) ?? record.refuse(`bus ${id} is not in the case`);
  }

  addBus(record: RawRecord, bus: Bus): Bus {
    this.buses.set(bus.id, bus);
    this.grid.buses.push(bus);
    this.lines.set(`bus ${bus.id}`, record.line);
    this.highestBus = Math.max(this.highestBus, bus.id);
    return bus;
  }

  addGenerator(record: RawRecord, unit: Generator): void {
    this.lines.set(`generator ${this.grid.generators.push(unit)}`, record.line);
  }

  addBranch(record: RawRecord, branch: Branch): void {
    if (branch.r === 0 && branch.x === 0) {
      branch.x = SWITCH_REACTANCE;
      if (branch.inService)
        this.note(record, `A zero impedance is taken as ${SWITCH_REACTANCE} p.u. of reactance`);
    }
    this.lines.set(`branch ${this.grid.branches.push(branch)}`, record.line);
  }

  /** A warning, given once with all the lines that it concerns. */
  note(record: RawRecord, sentence: string): void {
    if (!this.notes.get(sentence)?.push(record.line)) this.notes.set(sentence, [record.line]);
  }

  finish(): Case {
    const noted = [...this.notes].map(
      ([sentence, lines]) => `${sentence} (${nameSome('line', 'lines', lines)}).`,
    );
    return { ...this.grid, warnings: [...this.grid.warnings, ...noted] };
  }
}
