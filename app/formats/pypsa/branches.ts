// PyPSA's lines and transformers as pi sections, by the equations of its documentation.
import type { Branch, Bus } from '../../grid/case.ts';
import { quote } from '../bytes/text.ts';
import type { Component } from './network.ts';
import { STANDARD_TYPES } from './standard-types.ts';

export const BASE_MVA = 100;

/** In p.u. The shunt is the whole of it. */
interface Section {
  r: number;
  x: number;
  g: number;
  b: number;
}

/** The network's own types go before the standard ones. A solved export also has their values filled in. */
function typeOf(
  branch: Component,
  list: keyof typeof STANDARD_TYPES,
): ((attribute: string) => number) | undefined {
  const name = branch.text('type');
  if (name === '') return undefined;
  const own = branch.network.all(list).find((type) => type.name === name);
  const standard = STANDARD_TYPES[list].get(name);
  if (own) return (attribute) => own.number(attribute, attribute === 'f_nom' ? 50 : 0);
  if (standard) return (attribute) => standard[attribute];
  return branch.number('x', 0) !== 0
    ? undefined
    : branch.refuse(`its type ${quote(name)} is neither PyPSA's nor in ${list}`);
}

const statedSection = (branch: Component): Section => ({
  ...{ r: branch.number('r', 0), x: branch.number('x', 0) },
  ...{ g: branch.number('g', 0), b: branch.number('b', 0) },
});

const scaled = ({ r, x, g, b }: Section, impedance: number): Section => ({
  ...{ r: r * impedance, x: x * impedance },
  ...{ g: g / impedance, b: b / impedance },
});

/** Lines are in ohms and siemens, at the voltage of `bus0`. */
export function lineOf(line: Component, from: Bus, to: Bus): Branch {
  const type = typeOf(line, 'line_types');
  const [length, circuits] = [line.number('length', 0), line.number('num_parallel', 1)];
  const section = statedSection(line);
  if (type) {
    section.r = (type('r_per_length') * length) / circuits;
    section.x = (type('x_per_length') * length) / circuits;
    section.b = 2 * Math.PI * type('f_nom') * type('c_per_length') * 1e-9 * length * circuits;
  }
  return branchOf(line, from, to, scaled(section, BASE_MVA / from.baseKv ** 2), line.capacity('s_nom'));
}

/** Transformers are in p.u. of their `s_nom`. */
export function transformerOf(transformer: Component, from: Bus, to: Bus): Branch {
  const type = typeOf(transformer, 'transformer_types');
  const setting = (attribute: string): number => type?.(attribute) ?? transformer.number(attribute, 0);
  const [mva, shift, side] = ['s_nom', 'phase_shift', 'tap_side'].map(setting);
  if (!(mva > 0)) transformer.refuse('its impedance is per unit of s_nom, which must be above 0');
  let [section, tap] = [statedSection(transformer), transformer.number('tap_ratio', 1) || 1];
  if (type) {
    const [r, g] = [type('vscr') / 100, type('pfe') / (1000 * mva)];
    const x = Math.sqrt((type('vsc') / 100) ** 2 - r ** 2);
    const b = -Math.sqrt(Math.max(0, (type('i0') / 100) ** 2 - g ** 2));
    section = scaled({ r, x, g, b }, 1 / transformer.number('num_parallel', 1));
    tap = 1 + ((transformer.number('tap_position', 0) - type('tap_neutral')) * type('tap_step')) / 100;
  }
  if (transformer.text('model') !== 'pi') section = piOfT(section);
  // A ratio at the to end is its inverse at the from end, with the section referred across it.
  const referred = scaled(section, (BASE_MVA / mva) * (side === 1 ? tap ** 2 : 1));
  const rating = transformer.flag('s_nom_extendable') ? transformer.capacity('s_nom') : mva;
  return { ...branchOf(transformer, from, to, referred, rating), tap: side === 1 ? 1 / tap : tap, shift };
}

/** With k = 1 + zy/4, a T of series z and shunt y is a pi of series zk and shunt y/k. */
function piOfT({ r, x, g, b }: Section): Section {
  const [real, imaginary] = [1 + (r * g - x * b) / 4, (r * b + x * g) / 4];
  const size = real ** 2 + imaginary ** 2;
  return {
    ...{ r: r * real - x * imaginary, x: r * imaginary + x * real },
    ...{ g: (g * real + b * imaginary) / size, b: (b * real - g * imaginary) / size },
  };
}

function branchOf(component: Component, from: Bus, to: Bus, { r, x, g, b }: Section, mva: number): Branch {
  // An optimisation may have chosen not to build it. Otherwise a rating of 0 was never set.
  const isBuilt = Number.isFinite(x) && (mva > 0 || !component.flag('s_nom_extendable'));
  const inService = isBuilt && component.activity().includes(true);
  if (inService && r === 0 && x === 0)
    component.refuse('it has no impedance; give it x, or a type and a length');
  return {
    ...{ name: component.name, component: component.list, from: from.id, to: to.id, inService },
    ...(Number.isFinite(x) ? { r, x } : { r: 0, x: 1 }),
    ...{ gFrom: g / 2 || 0, bFrom: b / 2 || 0, gTo: g / 2 || 0, bTo: b / 2 || 0, tap: 1, shift: 0 },
    ...{
      rating: mva * Math.max(1, component.number('s_max_pu', 1)) || Infinity,
      angleMin: -Infinity,
      angleMax: Infinity,
    },
  };
}
