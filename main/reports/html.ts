import {
  type Block,
  type Chart,
  printedNotes,
  type Report,
  type Table,
} from '../../app/report/documents/model.ts';
import { escapeHtml } from '../../app/report/format.ts';
import { styleSheet } from './html-style.ts';
import { chartSvg, chartWidth, hourMapSvg } from './svg.ts';

/** The page may load nothing and run nothing, wherever it is opened. */
const CONTENT_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** In characters: a date with its time stays on one line. */
const LONGEST_UNWRAPPED = 20;

/** Wraps markup. Text always goes through `text` instead. */
function wrap(tag: string, children: string[], attributes = ''): string {
  return `<${tag}${attributes && ` ${attributes}`}>${children.join('')}</${tag}>\n`;
}

function text(tag: string, content: string, attributes = ''): string {
  return wrap(tag, [escapeHtml(content)], attributes);
}

export function renderHtml(report: Report): Uint8Array {
  const head = [
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}">`,
    text('title', `${report.title}: ${report.subtitle}`),
    wrap('style', [styleSheet(report.verdict.tone)]),
  ];
  const sections = report.sections.map(({ title, blocks }) =>
    wrap('section', [text('h2', title), ...blocks.map((block) => blockHtml(block))]),
  );
  const body = [
    wrap('header', [text('h1', report.title), text('p', report.subtitle)]),
    wrap('main', [...summaryHtml(report), ...sections]),
    text('footer', report.imprint),
  ];
  const page = wrap('html', [wrap('head', head), wrap('body', body)], 'lang="en"');
  return new TextEncoder().encode(`<!doctype html>\n${page}`);
}

function summaryHtml({ verdict, keyFigures }: Report): string[] {
  const figures = keyFigures.map((fact) => wrap('div', [text('dt', fact.label), text('dd', fact.text)]));
  return [
    wrap('section', [text('h2', verdict.headline), listHtml(verdict.points)], 'class="verdict"'),
    wrap('dl', figures, 'class="key-figures"'),
  ];
}

function blockHtml(block: Block, across = 1): string {
  switch (block.kind) {
    case 'paragraph':
      return text('p', block.text);
    case 'list':
      return listHtml(block.items);
    case 'facts':
      return wrap(
        'dl',
        block.facts.map((fact) => text('dt', fact.label) + text('dd', fact.text)),
        `class="facts${block.longLabels ? ' long-labels' : ''}"`,
      );
    case 'table':
      return tableHtml(block.table);
    case 'charts':
      return wrap(
        'div',
        block.charts.map((chart) => chartHtml(chart, block.charts.length)),
        'class="charts"',
      );
    case 'map':
      return wrap(
        'figure',
        [hourMapSvg(block.map, chartWidth(across))],
        `role="img" aria-label="${escapeHtml(block.map.title)}"`,
      );
    case 'columns':
      return wrap(
        'div',
        block.columns.map(({ title, blocks }) =>
          wrap('div', [text('h3', title), ...blocks.map((own) => blockHtml(own, block.columns.length))]),
        ),
        'class="columns"',
      );
  }
}

function listHtml(items: string[]): string {
  return wrap(
    'ul',
    items.map((item) => text('li', item)),
  );
}

function chartHtml(chart: Chart, chartsInRow: number): string {
  const { title, caption } = chart;
  const image = wrap(
    'div',
    [chartSvg(chart, chartWidth(chartsInRow))],
    `role="img" aria-label="${escapeHtml(title)}"`,
  );
  return wrap('figure', [text('h3', title), image, text('figcaption', caption)]);
}

function tableHtml(table: Table): string {
  const cells = (tag: string, texts: string[]): string[] =>
    texts.map((content, column) =>
      text(
        tag,
        content,
        table.columns[column].numeric
          ? 'class="number"'
          : content.length <= LONGEST_UNWRAPPED
            ? 'class="short"'
            : '',
      ),
    );
  const headings = wrap(
    'tr',
    cells(
      'th',
      table.columns.map(({ heading }) => heading),
    ),
  );
  const rows = table.printed.map(({ texts, highlighted, startsGroup }) => {
    const classes = [highlighted && 'highlighted', startsGroup && 'starts-group'].filter(Boolean).join(' ');
    return wrap('tr', cells('td', texts), classes && `class="${classes}"`);
  });
  const grid = wrap('table', [wrap('thead', [headings]), wrap('tbody', rows)]);
  const notes = printedNotes(table).map((note) => text('p', note, 'class="note"'));
  return wrap('div', [grid], 'class="scrolls" tabindex="0"') + notes.join('');
}
