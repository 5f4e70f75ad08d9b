const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** The bytes hold something that we do not know, or are damaged. JSON is asked for instead. */
export class Unreadable extends Error {}

/** A run of fixed-size records. Reading outside it throws `RangeError`. */
export class Records {
  readonly count: number;
  private readonly view: DataView;

  constructor(
    bytes: Uint8Array,
    private readonly size: number,
  ) {
    if (bytes.length % size !== 0) throw new Unreadable('A column has records of another size.');
    this.count = bytes.length / size;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  u8(record: number, at = 0): number {
    return this.view.getUint8(record * this.size + at);
  }

  u16(record: number, at = 0): number {
    return this.view.getUint16(record * this.size + at, true);
  }

  u32(record: number, at = 0): number {
    return this.view.getUint32(record * this.size + at, true);
  }

  i32(record: number, at = 0): number {
    return this.view.getInt32(record * this.size + at, true);
  }

  /** A number where that is exact. */
  i64(record: number, at = 0): number | bigint {
    const value = this.i32(record, at + 4) * 2 ** 32 + this.u32(record, at);
    return Number.isSafeInteger(value)
      ? value
      : this.view.getBigInt64(record * this.size + at, true);
  }

  f32(record: number, at = 0): number {
    return this.view.getFloat32(record * this.size + at, true);
  }

  f64(record: number, at = 0): number {
    return this.view.getFloat64(record * this.size + at, true);
  }
}

/** Reads a payload from front to back. It copies nothing, so no length can cause an allocation. */
export class Cursor {
  private at = 0;

  constructor(private readonly payload: Uint8Array) {}

  get isAtEnd(): boolean {
    return this.at === this.payload.length;
  }

  bytes(length: number): Uint8Array {
    if (length < 0 || this.at + length > this.payload.length)
      throw new Unreadable('The bytes end too soon.');
    return this.payload.subarray(this.at, (this.at += length));
  }

  /** One record. */
  fixed(size: number): Records {
    return new Records(this.bytes(size), size);
  }

  u8(): number {
    if (this.isAtEnd) throw new Unreadable('The bytes end too soon.');
    return this.payload[this.at++];
  }

  u16(): number {
    return this.u8() | (this.u8() << 8);
  }

  /** A count in one, two or four bytes, told by the top bits of the first. */
  count(): number {
    const first = this.u8();
    if (first < 0x80) return first;
    const top = ((first & 0x3f) << 8) | this.u8();
    return first & 0x40 ? (top << 16) | this.u16() : top;
  }

  textBytes(): Uint8Array {
    return this.bytes(this.count());
  }

  text(): string {
    return utf8.decode(this.textBytes());
  }

  texts(): string[] {
    const texts = [];
    for (let left = this.count(); left > 0; left--) texts.push(this.text());
    return texts;
  }

  optional<T>(read: () => T): T | undefined {
    return this.u8() === 0 ? undefined : read();
  }

  columnBytes(): Uint8Array {
    return this.bytes(Number(this.fixed(8).i64(0)));
  }

  column(recordSize: number): Records {
    return new Records(this.columnBytes(), recordSize);
  }
}
