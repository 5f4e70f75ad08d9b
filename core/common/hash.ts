const asFloat = new Float64Array(1);
const asWords = new Uint32Array(asFloat.buffer);

/** A running 53-bit hash, so that large sets of keys can travel as one `Float64Array`. */
export class Hash {
  private low = 0x243f6a88;
  private high = 0x13198a2e;

  word(value: number): this {
    const low = Math.imul(this.low ^ value, 0x2c1b3c6d);
    const high = Math.imul(this.high + value, 0x297a2d39);
    this.low = low ^ (low >>> 15);
    this.high = high ^ (high >>> 13) ^ this.low;
    return this;
  }

  number(value: number): this {
    // Adding zero turns -0 into 0.
    asFloat[0] = value + 0;
    return this.word(asWords[0]).word(asWords[1]);
  }

  text(value: string): this {
    for (let i = 0; i < value.length; i++) this.word(value.charCodeAt(i));
    return this.word(value.length);
  }

  get value(): number {
    return (this.high >>> 11) * 2 ** 32 + (this.low >>> 0);
  }
}
