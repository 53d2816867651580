// PSS/E contingency lists: blocks of statements between CONTINGENCY and END.
import type { Case } from '../../grid/case.ts';
import type { OutageList } from '../../outages/outage.ts';
import { ConStatements } from './con-statements.ts';
import { ListBuilder, type Part } from './list-builder.ts';

/** Quoted text, a bare word, or the slash that starts a comment. */
const TOKEN = /'[^']*'|"[^"]*"|[^\s,/]+|\//g;
const AUTOMATIC = /^(SINGLE|DOUBLE|PARALLEL|BUSDOUBLE)$/;

interface Line {
  number: number;
  words: string[];
  keyword: string;
}

export const isCon = (text: string): boolean =>
  /^[ \t]*(CONTINGENCY[ \t]+[^\s,;][^\n]*\n[^]*^[ \t]*END\b|(SINGLE|DOUBLE)[ \t].*SUBSYSTEM)/im.test(text);

export function readCon(text: string, grid: Case): OutageList {
  const builder = new ListBuilder();
  const statements = new ConStatements(grid);
  const lines = linesOf(text);
  for (let at = 0; at < lines.length;) {
    const { number, words, keyword } = lines[at++];
    const whole = words.join(' ');
    if (keyword === 'CONTINGENCY' || keyword === 'SKIP' || opensDispatch(words)) {
      const { body, end, isClosed } = blockFrom(lines, at);
      at = end;
      const name =
        words
          .slice(1)
          .join(' ')
          .replace(/^(['"])(.*?)\1.*/, '$2')
          .trim() || `line ${number}`;
      const parts = body.map((line): Part => ({
        line: line.number,
        addTo: (draft) => statements.apply(line.words, draft),
      }));
      if (keyword !== 'CONTINGENCY') builder.warn(`The block "${whole}" on line ${number} is not applied.`);
      else if (isClosed) builder.add(name, parts, number);
      else builder.setAside(name, 'it has no END, so a part of it may be missing', number);
    } else if (AUTOMATIC.test(keyword))
      builder.setAside(whole, 'subsystems are not read; without a list, every single outage is run', number);
    else if (!['END', 'BUSNAMES', 'BUSNUMBERS'].includes(keyword))
      builder.setAside(whole, 'this stands outside any CONTINGENCY block', number);
  }
  return builder.finish();
}

function linesOf(text: string): Line[] {
  return text.split('\n').flatMap((content, index) => {
    const tokens: string[] = content.match(TOKEN) ?? [];
    const words = tokens.includes('/') ? tokens.slice(0, tokens.indexOf('/')) : tokens;
    const keyword = words[0]?.toUpperCase();
    return keyword === undefined || /^(COM$|[!#]|@!)/.test(keyword)
      ? []
      : [{ number: index + 1, words, keyword }];
  });
}

const opensDispatch = (words: string[]): boolean => words.slice(1).some((word) => /^DISPATCH$/i.test(word));

/** The lines up to the matching END. Another CONTINGENCY, or the end of the file, leaves the block open. */
function blockFrom(lines: Line[], start: number): { body: Line[]; end: number; isClosed: boolean } {
  let end = start;
  for (let depth = 1; end < lines.length && lines[end].keyword !== 'CONTINGENCY'; end++) {
    if (opensDispatch(lines[end].words)) depth++;
    else if (lines[end].keyword === 'END' && --depth === 0)
      return { body: lines.slice(start, end), end: end + 1, isClosed: true };
  }
  return { body: [], end, isClosed: false };
}
