// The rule that every reader of tables keeps: a sheet, column or property is either used or named to the user.
import { nameSome } from '../../base/wording.ts';
import { quote } from '../bytes/text.ts';

const PLURALS = { sheet: 'sheets', column: 'columns', property: 'properties', name: 'names', line: 'lines' };

export type TablePart = keyof typeof PLURALS;

/** All that is met in a file counts as unread until it is claimed, so that nothing is dropped by being forgotten. */
export class Usage {
  readonly #unread = new Map<string, { part: TablePart; label: string }>();
  readonly #used = new Set<string>();

  /** `key` tells apart those of one name, as a column's position does. */
  meet(part: TablePart, name: string | number, key: string | number = name): void {
    if (this.#used.has(`${part} ${key}`)) return;
    this.#unread.set(`${part} ${key}`, {
      part,
      label: typeof name === 'string' ? quote(name) : String(name),
    });
  }

  /** A file may hold several tables. What one of them uses stays used. */
  use(part: TablePart, key: string | number): void {
    this.#used.add(`${part} ${key}`);
    this.#unread.delete(`${part} ${key}`);
  }

  /** A clause that names what is left, if anything is. */
  get unread(): string | undefined {
    const parts = [...Map.groupBy(this.#unread.values(), ({ part }) => part)].map(([part, own]) =>
      nameSome(part, PLURALS[part], [...new Set(own.map(({ label }) => label))]),
    );
    return parts.length > 0 ? `not read: ${parts.join('; ')}` : undefined;
  }
}
