/** A seeded generator (sfc32). Each (seed, stream) pair gives its own sequence, the same on every machine. */
export class Random {
  private a: number;
  private b: number;
  private c: number;
  private counter = 1;

  constructor(seed: number, stream = 0) {
    this.a = seed | 0;
    this.b = stream | 0;
    this.c = Math.floor(seed / 2 ** 32) ^ 0x9e3779b9;
    // Neighbouring seeds start alike; these rounds separate them.
    for (let round = 0; round < 20; round++) this.uniform();
  }

  /** In [0, 1). */
  uniform(): number {
    const output = (this.a + this.b + this.counter++) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + output) | 0;
    return (output >>> 0) / 2 ** 32;
  }

  /** Standard normal, by Box and Muller. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  shuffled<T>(items: readonly T[]): T[] {
    const order = [...items];
    for (let last = order.length - 1; last > 0; last--) {
      const pick = Math.floor(this.uniform() * (last + 1));
      [order[last], order[pick]] = [order[pick], order[last]];
    }
    return order;
  }
}
