import { Hash } from '../common/hash';

const BITS = 2 ** 27;

/** A set of ids in a fixed 16 MB. It may say yes to one that it lacks, but never no to one it has. */
export class IdFilter {
  private bits: Uint8Array | undefined;

  add(id: string): void {
    this.bits ??= new Uint8Array(BITS / 8);
    for (const bit of bitsOf(id)) this.bits[bit >> 3] |= 1 << (bit & 7);
  }

  mayHave(id: string): boolean {
    const { bits } = this;
    return bits !== undefined && bitsOf(id).every((bit) => bits[bit >> 3] & (1 << (bit & 7)));
  }
}

function bitsOf(id: string): number[] {
  const hash = new Hash().text(id);
  return [1, 2, 3].map((round) => hash.word(round).value % BITS);
}
