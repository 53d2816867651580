import { InputError } from '../../base/errors.ts';
import { LIMITS } from '../limits.ts';

export interface Statement {
  /** Without comments. Line ends remain within brackets; a continued line ends in CONTINUED. */
  text: string;
  line: number;
}

/** White space to the parser, yet it lets lines be counted. */
export const CONTINUED = '\v';

export const STRING = /'(?:[^'\n]|''){0,9999}'|"(?:[^"\n]|""){0,9999}"/y;
/** After these, an apostrophe transposes. */
const OPERAND_END = /[\w.)\]}']/;

/** Cuts MATLAB source into statements, which end at `;`, `,` or a line end outside all brackets. */
export function* splitStatements(original: string, file: string): Generator<Statement> {
  const source = `${blankBlockComments(original)}\n`;
  const landmark = /[%#'"()[\]{};,\n]|\.\.\./g;
  const openedAt: number[] = [];
  let [text, copied, line, firstLine] = ['', 0, 1, 1];
  for (let match = landmark.exec(source); match; match = landmark.exec(source)) {
    const { 0: mark, index } = match;
    if (mark === '%' || mark === '#' || mark === '...') {
      const continues = mark === '...';
      text += source.slice(copied, index) + (continues ? CONTINUED : '');
      line += Number(continues);
      copied = landmark.lastIndex = source.indexOf('\n', index) + Number(continues);
    } else if (mark === '"' || mark === "'") {
      STRING.lastIndex = index;
      const transposes = mark === "'" && OPERAND_END.test(source[index - 1] ?? '');
      if (!transposes && STRING.test(source)) landmark.lastIndex = STRING.lastIndex;
    } else if ('([{'.includes(mark)) {
      if (openedAt.push(line) > LIMITS.nesting)
        throw new InputError(`brackets are nested deeper than the limit of ${LIMITS.nesting}`, {
          file,
          line,
        });
    } else if (')]}'.includes(mark)) {
      if (openedAt.pop() === undefined) throw new InputError(`this ${mark} closes nothing`, { file, line });
    } else {
      line += Number(mark === '\n');
      if (openedAt.length > 0) continue;
      text = (text + source.slice(copied, index)).trim();
      if (text) yield { text, line: firstLine };
      [text, copied, firstLine] = ['', index + 1, line];
    }
  }
  if (openedAt.length > 0)
    throw new InputError('this bracket is never closed; the file may be cut short', {
      file,
      line: openedAt[0],
    });
}

function blankBlockComments(source: string): string {
  if (!source.includes('%{')) return source;
  let depth = 0;
  const lines = source.split('\n').map((line) => {
    if (line.trim() === '%{') depth++;
    if (depth === 0) return line;
    if (line.trim() === '%}') depth--;
    return '';
  });
  return lines.join('\n');
}
