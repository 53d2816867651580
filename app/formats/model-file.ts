// A model as JSON. Vectors are base64 of their little-endian bytes, which is exact and half the size of decimals.
import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { isWellFormed } from '../learn/model-shape.ts';
import type { Model } from '../learn/model.ts';
import { INPUTS_PER_BUS } from '../learn/scenario-bias.ts';
import { RECIPES } from '../learn/settings.ts';
import { TERM_KINDS } from '../learn/signature.ts';
import { HOLDS } from '../restore/methods.ts';
import { checkVersion, conform, isObject, type JsonObject, parseJson } from './bytes/json.ts';
import { decodeText, encodeText } from './bytes/text.ts';

const FORMAT = 'gridmend-model';
const VERSION = 2;
/** Bytes turned into characters in one call; a function takes only so many arguments. */
const BYTES_PER_CALL = 8192;

const vector = z.string().transform((text, context) => {
  const values = fromBase64(text);
  if (values?.every(Number.isFinite)) return values;
  context.addIssue('these numbers are damaged');
  return z.NEVER;
});
const table = z.array(vector);
const weighting = {
  trusts: z.array(z.object({ weights: vector, biases: vector })),
  push: vector.nullable().default(null),
};
const scaler = z.object({
  kept: z.array(z.int().min(0)).transform((kept) => Int32Array.from(kept)),
  centres: vector,
  scales: vector,
  lows: vector,
  highs: vector,
});
const basis = z.object({
  kernel: z.object({ curvature: z.number(), firstCurved: z.int().min(0) }),
  landmarks: table,
  lower: table,
});
const range = z.object({ lows: vector, highs: vector });
const elements = z.array(z.array(z.number()));

const RECORD = z.object({
  caseName: z.string(),
  settings: z.object({
    sources: z.array(z.string()).min(1),
    recipe: z.enum(RECIPES),
    hold: z.enum(HOLDS),
    seed: z.number(),
    solve: z.number(),
    steps: z.number(),
    batchSize: z.number(),
    learningRate: z.number(),
  }),
  trainingScenarios: z.number(),
  validationScenarios: z.number(),
  solvedScenarios: z.number().optional(),
  validationLoss: z.number().nullable(),
  candidates: z.array(z.object({ name: z.string(), validationLoss: z.number(), chosen: z.boolean() })),
  history: z.array(
    z.object({
      step: z.number(),
      stage: z.string().optional(),
      training: z.number(),
      validation: z.number().nullable(),
    }),
  ),
  warnings: z.array(z.string()),
});

const SCENARIO_BIAS = z.object({
  blend: z.object({ slopes: table, offsets: vector }),
  loadScaler: scaler,
  sourceScaler: scaler,
  basis,
  coefficients: table,
});

const PROXY = z.object({
  scaler,
  meanSolution: vector,
  basis,
  coefficients: table,
  perceptron: z.object({ hidden: table, output: table }),
  directions: table,
});

const MODEL: z.ZodType<Model> = z.object({
  record: RECORD,
  signature: z.object({ buses: elements, generators: elements, branches: elements }),
  ...weighting,
  correction: z.object({ bias: SCENARIO_BIAS, ...weighting }).nullable(),
  terms: z.record(z.enum(TERM_KINDS), elements).nullable(),
  loadRange: range,
  conditionRange: range.nullable(),
  meanState: vector,
  proxy: PROXY.nullable(),
  prices: z.object({ multipliers: vector, limitPrices: vector }).nullable().default(null),
});

export function writeModel({ record, ...learned }: Model): Uint8Array {
  const document = { format: FORMAT, version: VERSION, record, ...learned };
  const text = JSON.stringify(document, (_, value: unknown) => {
    if (value instanceof Float64Array) return toBase64(value);
    return value instanceof Int32Array ? Array.from(value) : value;
  });
  return encodeText(`${text}\n`);
}

export function readModel(bytes: Uint8Array, file: string): Model {
  const text = decodeText(bytes, file);
  const document = text.trimStart().startsWith('{') ? parseJson(text, file) : undefined;
  if (!isObject(document) || document.format !== FORMAT)
    throw new InputError('this is not a GridMend model', { file });
  checkVersion(document, VERSION, file);
  const model = document.version === 1 ? fromVersion1(document, file) : conform(MODEL, document, file);
  if (!isWellFormed(model))
    throw new InputError('the model is damaged: its parts do not fit together', { file });
  return model;
}

/** Version 1 kept no costs, limits or conditions, solved nothing, and read only the bus values of a source. */
function fromVersion1(document: JsonObject, file: string): Model {
  const { record } = document;
  if (isObject(record) && isObject(record.settings)) record.settings.solve = 0;
  const model = conform(MODEL, { ...document, terms: null, conditionRange: null }, file);
  const [before, now] = [INPUTS_PER_BUS.values, INPUTS_PER_BUS.all].map(
    (each) => each * model.signature.buses.length,
  );
  const kept = model.correction?.bias.sourceScaler.kept;
  kept?.set(kept.map((input) => Math.floor(input / before) * now + (input % before)));
  return model;
}

function toBase64({ buffer, byteOffset, byteLength }: Float64Array): string {
  let binary = '';
  for (let start = 0; start < byteLength; start += BYTES_PER_CALL) {
    const bytes = new Uint8Array(buffer, byteOffset + start, Math.min(BYTES_PER_CALL, byteLength - start));
    binary += Reflect.apply(String.fromCharCode, undefined, bytes);
  }
  return btoa(binary);
}

function fromBase64(text: string): Float64Array | undefined {
  try {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
    return new Float64Array(bytes.buffer);
  } catch {
    // Not base64, or not a whole number of doubles.
    return undefined;
  }
}
