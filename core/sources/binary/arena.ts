import { type Cursor, Records, Unreadable } from './cursor';

const SINGLE = 0x800000;

interface Items {
  /** Empty unless the items are members of objects. */
  names: Records;
  values: Records;
}

/** Members are stored as all names, then all values. */
function readItems(cursor: Cursor, valueSize: number, nameSize: number): Items {
  const bytes = cursor.columnBytes();
  const split = new Records(bytes, nameSize + valueSize).count * nameSize;
  return {
    names: new Records(bytes.subarray(0, split), 2),
    values: new Records(bytes.subarray(split), valueSize),
  };
}

/** Many short lists in one column. A handle names a list; lists of one item may be stored apart. */
export class Arena {
  private readonly heads: Records;
  private readonly items: Items;
  private readonly singles: Items;
  private readonly isFilled: Records;

  constructor(cursor: Cursor, valueSize: number, nameSize = 0) {
    this.heads = cursor.column(8);
    this.items = readItems(cursor, valueSize, nameSize);
    this.singles = readItems(cursor, valueSize, nameSize);
    this.isFilled = cursor.column(1);
  }

  /** Where side tables keep their entry for a list. */
  static slotOf(handle: number): number {
    return handle & SINGLE ? (handle ^ SINGLE) * 2 + 1 : handle * 2;
  }

  itemsOf(handle: number): Items {
    return handle & SINGLE ? this.singles : this.items;
  }

  first(handle: number): number {
    return handle & SINGLE ? handle ^ SINGLE : this.heads.u32(handle);
  }

  length(handle: number): number {
    if (handle & SINGLE) return Math.min(1, this.isFilled.u8(handle ^ SINGLE));
    const length = this.heads.u32(handle, 4);
    if (length > this.items.values.count) throw new Unreadable('A list is longer than its column.');
    return length;
  }

  /** An item of a list of 32-bit values. */
  u32(handle: number, index: number): number {
    return this.itemsOf(handle).values.u32(this.first(handle) + index);
  }
}
