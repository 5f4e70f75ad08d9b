/** Cesium counts its own pick ids up from 1; ours start far above them. */
const FIRST_ID = 2 ** 24;

interface Range<T> {
  first: number;
  count: number;
  owner: T;
}

/** Hands out pick ids in ranges, so that a batch needs no object for each draw. */
export class PickIds<T> {
  /** Ordered by id. */
  private readonly ranges: Range<T>[] = [];

  get used(): number {
    return this.ranges.reduce((sum, { count }) => sum + count, 0);
  }

  /** Returns the first id of the range. */
  reserve(count: number, owner: T): number {
    let first = FIRST_ID;
    let index = 0;
    for (; index < this.ranges.length && this.ranges[index].first < first + count; index++) {
      first = this.ranges[index].first + this.ranges[index].count;
    }
    this.ranges.splice(index, 0, { first, count, owner });
    return first;
  }

  release(first: number): void {
    const index = this.ranges.findIndex((range) => range.first === first);
    if (index >= 0) this.ranges.splice(index, 1);
  }

  resolve(id: number): { owner: T; index: number } | undefined {
    const range = this.ranges.find(({ first, count }) => id >= first && id < first + count);
    return range && { owner: range.owner, index: id - range.first };
  }
}
