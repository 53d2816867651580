/** A constant plus a weighted sum of variables, each of which occurs once. */
export interface Affine {
  readonly constant: number;
  readonly variables: readonly number[];
  readonly coefficients: readonly number[];
}

/** A constant, an expression, or a factor and the expression that it multiplies. */
export type Term = number | Affine | readonly [number, Affine];

export interface ComplexAffine {
  real: Affine;
  imaginary: Affine;
}

export function sum(...terms: Term[]): Affine {
  let constant = 0;
  const variables: number[] = [];
  const coefficients: number[] = [];
  for (const term of terms) {
    if (typeof term === 'number') {
      constant += term;
      continue;
    }
    const [factor, expression] = 'constant' in term ? [1, term] : term;
    if (factor === 0) continue;
    constant += factor * expression.constant;
    expression.variables.forEach((variable, index) => {
      const coefficient = factor * expression.coefficients[index];
      const place = variables.indexOf(variable);
      if (place >= 0) coefficients[place] += coefficient;
      else coefficients[variables.push(variable) - 1] = coefficient;
    });
  }
  return { constant, variables, coefficients };
}

export function conjugate({ real, imaginary }: ComplexAffine): ComplexAffine {
  return { real, imaginary: sum([-1, imaginary]) };
}

/** The product with the number `real + j imaginary`. */
export function timesComplex(value: ComplexAffine, real: number, imaginary: number): ComplexAffine {
  return {
    real: sum([real, value.real], [-imaginary, value.imaginary]),
    imaginary: sum([imaginary, value.real], [real, value.imaginary]),
  };
}

/** The entries of a Hermitian matrix, packed as in cones/hermitian.ts. */
export function packHermitian(
  order: number,
  entry: (row: number, column: number) => ComplexAffine,
): Affine[] {
  const packed: Affine[] = [];
  for (let row = 0; row < order; row++) {
    for (let column = 0; column < row; column++) {
      const { real, imaginary } = timesComplex(entry(row, column), Math.SQRT2, 0);
      packed.push(real, imaginary);
    }
    packed.push(entry(row, row).real);
  }
  return packed;
}

export function evaluate({ constant, variables, coefficients }: Affine, x: Float64Array): number {
  let value = constant;
  for (let index = 0; index < variables.length; index++) value += coefficients[index] * x[variables[index]];
  return value;
}
