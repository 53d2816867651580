import { THREE_BUSES_WITH_COSTS } from '../../workspace/support/files.ts';

export const AWKWARD_NAMES = ['<b>x</b>', '=1+1', 'Zürich, "Nord"'];

export const textFile = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

export const NAMED_CASE = textFile(
  'three.m',
  `${THREE_BUSES_WITH_COSTS}mpc.bus_name = {\n${AWKWARD_NAMES.map((name) => `  '${name}';\n`).join('')}};\n`,
);

export async function importNamedCase(api) {
  return (await api.run('cases.import', { file: await api.upload(NAMED_CASE.name, NAMED_CASE.buffer) }))
    .caseId;
}
