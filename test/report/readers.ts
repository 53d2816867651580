// Reports read back as their readers' programs would.
import { execFileSync, spawnSync } from 'node:child_process';
import { strFromU8 } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { renderReport } from '../../main/reports/index.ts';

export const skipPdfTests =
  spawnSync('pdftotext', ['-v']).error !== undefined && process.env.GRIDMEND_ALL_TESTS === undefined;

export const pdfText = (bytes, mode) =>
  execFileSync('pdftotext', [mode, '-enc', 'UTF-8', '-', '-'], { input: bytes, encoding: 'utf8' });
export const htmlOf = async (input) => strFromU8(await renderReport('report.html', input));
export const sheetsOf = async (bytes) =>
  Object.fromEntries((await readXlsxFile(Buffer.from(bytes))).map(({ sheet, data }) => [sheet, data]));

const TEXT_READERS = {
  pdf: (bytes) => pdfText(bytes, '-raw'),
  html: (bytes) =>
    strFromU8(bytes)
      .replace(/<[^>]*>/g, ' ')
      .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
  xlsx: async (bytes) =>
    Object.values(await sheetsOf(bytes))
      .flat(2)
      .join(' '),
};

export const reportText = async (format, input) =>
  (await TEXT_READERS[format](await renderReport(`report.${format}`, input))).replace(/\s+/g, ' ');
