// PSS/E contingency lists: blocks between CONTINGENCY and END, and the automatic statements outside them.
import type { OutageList, OutagePart, Pickup } from '../../outages/outage.ts';
import { AUTOMATIC, expand } from './automatic.ts';
import type { CaseFinder } from './case-finder.ts';
import { ConStatements } from './con-statements.ts';
import { type Line, Lines, unquoted, Words } from './lines.ts';
import {
  addPart,
  cannotApply,
  type Draft,
  emptyDraft,
  ListBuilder,
  type Part,
  whyNot,
} from './list-builder.ts';
import type { Subsystems } from './subsystems.ts';

const OPENER = /^CONTINGENCY$/;

export const isCon = (text: string): boolean =>
  /^[ \t]*(SINGLE|DOUBLE|BUSDOUBLE|PARALLEL)[ \t]+\w+[ \t]+(OUTAGE|IN|FROM)[ \t]/im.test(text) ||
  (/^[ \t]*CONTINGENCY[ \t]+[^\s,;]/im.test(text) && /^[ \t]*END\b/im.test(text));

/** A line, and the rows of its DISPATCH block if it opens one. */
interface Statement {
  line: Line;
  dispatch?: Line[];
}

export function readCon(text: string, file: string, finder: CaseFinder, subsystems: Subsystems): OutageList {
  return new ConReader(text, file, finder, subsystems).read();
}

class ConReader {
  private readonly lines: Lines;
  private readonly builder: ListBuilder;
  private readonly finder: CaseFinder;
  private readonly subsystems: Subsystems;
  private readonly statements: ConStatements;
  /** These three hold for the whole file, wherever they stand in it. */
  private readonly automatic: Statement[] = [];
  private readonly skipped = new Set<number>();
  private readonly defaults: Pickup[] = [];

  constructor(text: string, file: string, finder: CaseFinder, subsystems: Subsystems) {
    this.builder = new ListBuilder(file);
    this.builder.expectMatches(text, /^[ \t]*CONTINGENCY\b/gim);
    this.lines = new Lines(text);
    this.finder = finder;
    this.subsystems = subsystems;
    this.statements = new ConStatements(finder);
  }

  read(): OutageList {
    const { builder, lines } = this;
    for (let line = lines.next(); line; line = lines.next()) {
      const { number, words, keyword } = line;
      if (keyword === 'CONTINGENCY') this.readContingency(line);
      else if (keyword === 'SKIP') this.readSkip();
      else if (keyword === 'DEFAULT') this.readDefault(line);
      else if (AUTOMATIC.includes(keyword)) this.automatic.push(this.statementAt(line));
      else if (!['END', 'BUSNAMES', 'BUSNUMBERS'].includes(keyword)) {
        this.statementAt(line);
        builder.setAside(
          words.join(' '),
          'this is no automatic statement, and stands outside any CONTINGENCY block',
          number,
        );
      }
    }
    const made = new Set<string>();
    for (const statement of this.automatic) this.addAutomatic(statement, made);
    const list = builder.finish();
    if (this.defaults.length > 0)
      for (const outage of list.outages)
        outage.pickups = outage.pickups?.concat(this.defaults) ?? this.defaults;
    return list;
  }

  private readContingency({ number, words }: Line): void {
    const { lines } = this;
    const name =
      unquoted(/^['"]/.test(words[1] ?? '') ? words[1] : words.slice(1).join(' ')) || `line ${number}`;
    const parts: Part[] = [];
    for (let line = lines.ahead; line && line.keyword !== 'CONTINGENCY'; line = lines.ahead) {
      lines.next();
      if (line.keyword === 'END') return this.builder.add(name, parts, number);
      const statement = this.statementAt(line);
      parts.push({ line: line.number, addTo: (draft) => this.apply(statement, draft) });
    }
    this.builder.setAside(name, 'it has no END, so a part of it may be missing', number);
  }

  private statementAt(line: Line): Statement {
    if (line.words.length < 2 || line.words.at(-1)?.toUpperCase() !== 'DISPATCH') return { line };
    return { line: { ...line, words: line.words.slice(0, -1) }, dispatch: this.lines.block(OPENER).body };
  }

  private apply({ line, dispatch }: Statement, draft: Draft): void {
    this.statements.apply(line.words, draft);
    if (!dispatch) return;
    const cause = emptyDraft();
    this.statements.apply(line.words, cause);
    draft.pickups.push({ cause, shares: this.sharesIn(dispatch) });
  }

  private sharesIn(rows: Line[]): Pickup['shares'] {
    const shares = rows.map((row) => {
      const words = new Words(row.words);
      const buses = [...this.subsystems.scopeIn(words)];
      const share = words.isAtEnd ? 1 : words.number();
      words.end();
      if (buses.length === 0) cannotApply(`"${words.text}" names no bus of the case`);
      if (share < 0) cannotApply(`"${words.text}" has a negative share`);
      if (buses.length > 1)
        this.builder.warn('In a DISPATCH block, the generators of a subsystem split its share by headroom.');
      else if (this.finder.lookup.unitsAt(this.finder.grid.buses[buses[0]].id).length === 0)
        this.builder.warn(
          'In a DISPATCH block, a bus without a generator gives its share by changing its load.',
        );
      return { buses, share };
    });
    const given = shares.filter(({ share }) => share > 0);
    return given.length > 0 ? given : cannotApply('its DISPATCH block gives no share');
  }

  /** It bears on every contingency, so none could be trusted if it were left out. */
  private readDefault(line: Line): void {
    const { body } = this.lines.block(OPENER);
    const words = new Words(line.words.slice(1));
    const fault = whyNot(() => {
      words.need('DISPATCH');
      const direction = words.take('UP', 'DOWN', 'FIRSTLEVEL');
      words.end();
      const only = direction === 'UP' ? 'up' : direction === 'DOWN' ? 'down' : undefined;
      const pickup: Pickup = { shares: this.sharesIn(body), ...(only && { only }) };
      if (direction) this.defaults.unshift(pickup);
      else this.defaults.push(pickup);
      if (direction === 'FIRSTLEVEL')
        this.builder.warn(
          'DEFAULT DISPATCH FIRSTLEVEL is taken to go before any other default, in both directions.',
        );
    });
    if (fault) this.builder.refuse(`the DEFAULT DISPATCH block cannot be applied: ${fault}`, line.number);
  }

  private readSkip(): void {
    for (const { words, number } of this.lines.block(OPENER).body) {
      const fault = whyNot(() =>
        this.finder.branchIn(new Words(words)).rows.forEach((row) => this.skipped.add(row)),
      );
      if (fault) this.builder.warn(`Line ${number} of the list skips nothing: ${fault}.`);
    }
  }

  /** Statements may overlap, so a contingency that is `made` already is not made again. */
  private addAutomatic({ line, dispatch }: Statement, made: Set<string>): void {
    const { builder } = this;
    const words = new Words(line.words);
    const fault = whyNot(() => {
      const { count, contingencies } = expand(words, this.finder, this.subsystems, this.skipped);
      const pickups = dispatch ? [{ shares: this.sharesIn(dispatch) }] : [];
      if (count === 0) builder.warn(`"${words.text}" on line ${line.number} finds nothing in service.`);
      builder.expect(count, line.number);
      for (const { name, parts } of contingencies) {
        if (made.has(name)) continue;
        made.add(name);
        const addTo = (draft: Draft): void => {
          parts.forEach((part: OutagePart) => addPart(draft, part));
          draft.pickups.push(...pickups);
        };
        builder.add(name, [{ line: line.number, addTo }]);
      }
    });
    if (fault) builder.setAside(words.text, fault, line.number);
  }
}
