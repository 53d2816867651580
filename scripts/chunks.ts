/**
 * Node spends longer on finding and linking a small module than on running it, and left alone the bundler makes some
 * 300. Each entry here becomes one chunk instead, with all that its files import and that no earlier entry took. So no
 * two chunks import each other, and a command loads a few large ones.
 */
const CHUNK_ROOTS = {
  declarations: [
    'app/study/studies.ts',
    'app/study/options/check.ts',
    'main/version.ts',
    'main/entries.ts',
    'main/jobs/messages.ts',
  ],
  'case-readers': ['app/formats/read-case.ts'],
  inputs: ['main/files/inputs.ts'],
  judge: ['app/grid/assess.ts'],
  'ac-opf': ['app/opf/ac.ts'],
  'convex-opf': ['app/opf/solver.ts'],
  'case-writers': ['app/formats/write-solutions.ts'],
  verdicts: ['app/study/present.ts', 'app/report/security.ts'],
  'study-host': ['main/studies/run-on-disk.ts'],
  'power-flow': ['app/run/check/check.ts'],
  screening: ['app/run/outages/hours.ts'],
  scheduling: ['app/run/schedule/schedule.ts'],
  'contingency-files': ['app/study/screening-inputs.ts'],
};

export const CHUNK_GROUPS = Object.entries(CHUNK_ROOTS).map(([name, files]) => ({
  name,
  test: (id: string) => files.some((file) => id.replaceAll('\\', '/').endsWith(`/${file}`)),
}));
