import pdfmake from 'pdfmake';
import fontFiles from 'pdfmake/build/vfs_fonts.js';
import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces.js';
import {
  type Block,
  type Chart,
  type Fact,
  type Report,
  REPORT_THEME,
  type Section,
  SHADE,
  TONE_COLOURS,
} from '../../app/report/documents/model.ts';
import { factsContent, tableContent } from './pdf-tables.ts';
import { CHART_GAP, chartSvg, chartWidth, hourMapSvg, PAGE_WIDTH } from './svg.ts';

// In points, on A4 landscape.
const MARGIN = 40;
const TEXT_WIDTH = 841.89 - 2 * MARGIN;
/** Below this, a heading has no room under it for the first rows of a table. */
const LOWEST_HEADING = 595.28 - MARGIN - 110;
/** A table of more rows may run on to the next page. */
const MOST_UNBROKEN_ROWS = 8;
const POINTS_PER_PIXEL = TEXT_WIDTH / PAGE_WIDTH;

// The fonts come from a module rather than from files, so that they travel inside a bundle.
const font = (style: string): Buffer => Buffer.from(fontFiles[`Roboto-${style}.ttf`], 'base64');
pdfmake.setFonts({ Roboto: { normal: font('Regular'), bold: font('Medium') } });
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy(() => false);

export async function renderPdf(report: Report): Promise<Uint8Array> {
  const { text, muted } = REPORT_THEME;
  const definition: TDocumentDefinitions = {
    info: {
      title: report.title,
      subject: report.subtitle,
      creator: 'GridMend',
      creationDate: new Date(report.createdAt),
    },
    language: 'en',
    pageSize: 'A4',
    pageOrientation: 'landscape',
    pageMargins: [MARGIN, 34, MARGIN, MARGIN],
    defaultStyle: { fontSize: 9, color: text },
    styles: {
      title: { fontSize: 19, bold: true },
      heading: { fontSize: 12, bold: true, margin: [0, 12, 0, 5] },
      subheading: { fontSize: 10, bold: true, margin: [0, 4, 0, 3] },
      note: { fontSize: 8, color: muted },
    },
    content: [
      { text: report.title, style: 'title' },
      { text: report.subtitle, fontSize: 10.5, color: muted, margin: [0, 1, 0, 9] },
      verdictContent(report),
      ...(report.keyFigures.length > 0 ? [keyFiguresContent(report.keyFigures)] : []),
      ...report.sections.flatMap(sectionContent),
    ],
    pageBreakBefore: ({ headlineLevel, startPosition }) =>
      headlineLevel === 1 && startPosition.top > LOWEST_HEADING,
    footer: (page, pages) => ({
      columns: [report.imprint, { text: `Page ${page} of ${pages}`, alignment: 'right' }],
      style: 'note',
      margin: [MARGIN, 14, MARGIN, 0],
    }),
  };
  return pdfmake.createPdf(definition).getBuffer();
}

function verdictContent({ verdict }: Report): Content {
  const { ink, ground } = TONE_COLOURS[verdict.tone];
  const stack: Content[] = [
    { text: verdict.headline, fontSize: 13, bold: true, color: ink, margin: [0, 0, 0, 3] },
    ...(verdict.points.length > 0 ? [{ ul: [...verdict.points], fontSize: 9.5, lineHeight: 1.12 }] : []),
  ];
  return {
    table: { widths: [TEXT_WIDTH - 11], body: [[{ stack, fillColor: ground, margin: [7, 5, 7, 4] }]] },
    layout: { hLineWidth: () => 0, vLineWidth: (line) => (line === 0 ? 3 : 0), vLineColor: () => ink },
  };
}

function keyFiguresContent(figures: Fact[]): Content {
  const cells = figures.map(({ label, text }): Content => ({
    stack: [
      { text: label, style: 'note' },
      { text, fontSize: 13, bold: true },
    ],
    fillColor: SHADE,
    margin: [5, 3, 0, 3],
  }));
  return {
    table: { widths: figures.map(() => '*'), body: [cells] },
    layout: {
      hLineWidth: () => 0,
      vLineWidth: (line) => (line === 0 || line === figures.length ? 0 : 6),
      vLineColor: () => REPORT_THEME.surface,
    },
    margin: [0, 7, 0, 0],
  };
}

/** A heading stays with its first block; pdfmake breaks the two only if they exceed a whole page. */
function sectionContent({ title, blocks, startsPage }: Section): Content[] {
  const contents = blocks.map((block) => blockContent(block, TEXT_WIDTH));
  const heading = { text: title, style: 'heading' };
  const pageBreak = startsPage ? ('before' as const) : undefined;
  const [first] = blocks;
  if (first.kind === 'table' && first.table.printed.length > MOST_UNBROKEN_ROWS)
    return [{ ...heading, headlineLevel: 1, pageBreak }, ...contents];
  // Opening paragraphs stay with what they introduce.
  const kept = blocks.findIndex(({ kind }) => kind !== 'paragraph') + 1 || blocks.length;
  return [
    { stack: [heading, ...contents.slice(0, kept)], unbreakable: true, pageBreak },
    ...contents.slice(kept),
  ];
}

function blockContent(block: Block, width: number): Content {
  switch (block.kind) {
    case 'paragraph':
      return { text: block.text, margin: [0, 0, 0, 4] };
    case 'list':
      return { ul: [...block.items], lineHeight: 1.15, margin: [0, 0, 0, 3] };
    case 'facts':
      return factsContent(block.facts, width, block.longLabels);
    case 'table':
      return tableContent(block.table, width);
    case 'charts':
      return chartsContent(block.charts);
    case 'map':
      return { svg: hourMapSvg(block.map, width / POINTS_PER_PIXEL), width, unbreakable: true };
    case 'columns':
      return columnsContent(block.columns);
  }
}

function columnsContent(sections: Section[]): Content {
  const width = chartWidth(sections.length) * POINTS_PER_PIXEL;
  const columns = sections.map(({ title, blocks }) => ({
    width,
    stack: [{ text: title, style: 'subheading' }, ...blocks.map((block) => blockContent(block, width))],
  }));
  return { columns, columnGap: CHART_GAP * POINTS_PER_PIXEL, unbreakable: true };
}

function chartsContent(charts: Chart[]): Content {
  const pixels = chartWidth(charts.length);
  const width = pixels * POINTS_PER_PIXEL;
  const columns = charts.map((chart) => ({
    width,
    stack: [
      { text: chart.title, bold: true },
      { svg: chartSvg(chart, pixels), width },
      { text: chart.caption, style: 'note' },
    ],
  }));
  return { columns, columnGap: CHART_GAP * POINTS_PER_PIXEL, unbreakable: true, margin: [0, 2, 0, 8] };
}
