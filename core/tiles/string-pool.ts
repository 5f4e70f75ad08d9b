import { withRoom } from '../common/collections';
import { bytesOfText, textBetween } from '../common/text';

export const HASH_START = 0x811c9dc5 | 0;

export function hashByte(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x01000193);
}

/** Gives each distinct run of bytes a small id, without making a JavaScript string of it. */
export class StringPool {
  private count = 0;
  private tableCount = 0;
  private bytes = new Uint8Array(1024);
  private offsets = new Uint32Array(128);
  private hashes = new Int32Array(128);
  /** Open addressing; holds id + 1. */
  private table = new Int32Array(256);

  addText(text: string): number {
    const bytes = bytesOfText(text);
    return this.addBytes(bytes, 0, bytes.length);
  }

  addBytes(source: Uint8Array, start: number, end: number): number {
    let hash = HASH_START;
    for (let at = start; at < end; at++) hash = hashByte(hash, source[at]);
    return this.addHashed(source, start, end, hash);
  }

  addHashed(source: Uint8Array, start: number, end: number, hash: number): number {
    const mask = this.table.length - 1;
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (; this.table[slot] !== 0; slot = (slot + 1) & mask) {
      const id = this.table[slot] - 1;
      if (this.hashes[id] === hash && this.holds(id, source, start, end)) return id;
    }

    const id = this.append(source, start, end);
    if (id >= this.hashes.length) this.hashes = withRoom(this.hashes, id + 1);
    this.hashes[id] = hash;
    this.table[slot] = id + 1;
    if (++this.tableCount * 2 > this.table.length) this.growTable();
    return id;
  }

  /** Adds bytes without looking for them first. For those that seldom recur, such as ids. */
  append(source: Uint8Array, start: number, end: number): number {
    const id = this.count++;
    if (id + 2 > this.offsets.length) this.offsets = withRoom(this.offsets, id + 2);
    let offset = this.offsets[id];
    if (offset + end - start > this.bytes.length)
      this.bytes = withRoom(this.bytes, offset + end - start);
    const { bytes } = this;
    for (let at = start; at < end; at++) bytes[offset++] = source[at];
    this.offsets[id + 1] = offset;
    return id;
  }

  isEmptyString(id: number): boolean {
    return this.offsets[id] === this.offsets[id + 1];
  }

  toTexts(): string[] {
    return Array.from({ length: this.count }, (_, id) =>
      textBetween(this.bytes, this.offsets[id], this.offsets[id + 1]),
    );
  }

  toColumns(): { stringBytes: Uint8Array; stringOffsets: Uint32Array } {
    return {
      stringBytes: this.bytes.slice(0, this.offsets[this.count]),
      stringOffsets: this.offsets.slice(0, this.count + 1),
    };
  }

  private holds(id: number, source: Uint8Array, start: number, end: number): boolean {
    const { bytes } = this;
    let offset = this.offsets[id];
    if (this.offsets[id + 1] - offset !== end - start) return false;
    for (let at = start; at < end; at++) {
      if (bytes[offset++] !== source[at]) return false;
    }
    return true;
  }

  private growTable(): void {
    const old = this.table;
    this.table = new Int32Array(old.length * 4);
    const mask = this.table.length - 1;
    for (let at = 0; at < old.length; at++) {
      const id = old[at] - 1;
      if (id < 0) continue;
      const hash = this.hashes[id];
      let slot = (hash ^ (hash >>> 15)) & mask;
      while (this.table[slot] !== 0) slot = (slot + 1) & mask;
      this.table[slot] = id + 1;
    }
  }
}
