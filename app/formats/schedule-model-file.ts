import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import type { ScheduleModel } from '../run/schedule/model.ts';
import { checkVersion, conform, isObject, parseJson } from './bytes/json.ts';
import { decodeText, encodeText } from './bytes/text.ts';

const FORMAT = 'gridmend-schedule-model';
const VERSION = 1;

const vector = z.array(z.number()).transform((values) => Float64Array.from(values));
const elements = z.array(z.array(z.number()));
const MODEL: z.ZodType<ScheduleModel> = z.object({
  caseName: z.string(),
  signature: z.object({ buses: elements, generators: elements, branches: elements }),
  hours: z.array(
    z.object({ features: vector, magnitudes: vector, multipliers: vector, limitPrices: vector }),
  ),
});

export function writeScheduleModel(model: ScheduleModel): Uint8Array {
  const text = JSON.stringify({ format: FORMAT, version: VERSION, ...model }, (_, value: unknown) =>
    value instanceof Float64Array ? Array.from(value) : value,
  );
  return encodeText(`${text}\n`);
}

export function readScheduleModel(bytes: Uint8Array, file: string): ScheduleModel {
  const text = decodeText(bytes, file);
  const document = text.trimStart().startsWith('{') ? parseJson(text, file) : undefined;
  if (!isObject(document) || document.format !== FORMAT)
    throw new InputError(
      'this is not a model of a schedule; `schedule --solve N --save-model FILE` makes one. A model from `train` aims at the least cost, and serves `restore`',
      { file },
    );
  checkVersion(document, VERSION, file);
  return conform(MODEL, document, file);
}
