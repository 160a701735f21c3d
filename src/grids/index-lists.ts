/** Many short lists in two flat arrays: list `i` is `items[start[i]]` to `items[start[i + 1] - 1]`. */
export class IndexLists {
  constructor(
    /** Where each list starts, and last the number of items. */
    readonly start: Int32Array,
    /** All lists, one after the other. */
    readonly items: Int32Array,
  ) {}

  /** Lists that all have `width` items. */
  static ofWidth(width: number, items: Int32Array): IndexLists {
    const start = new Int32Array(items.length / width + 1);
    for (let i = 0; i < start.length; i++) start[i] = i * width;
    return new IndexLists(start, items);
  }

  /** From nested arrays. */
  static from(lists: readonly (readonly number[])[]): IndexLists {
    const start = new Int32Array(lists.length + 1);
    lists.forEach((list, i) => (start[i + 1] = start[i] + list.length));
    return new IndexLists(start, Int32Array.from(lists.flat()));
  }

  /** The number of lists. */
  get count(): number {
    return this.start.length - 1;
  }

  /** The length of list `i`. */
  size(i: number): number {
    return this.start[i + 1] - this.start[i];
  }

  /** A view of list `i`. It allocates, so hot loops index `start` and `items` instead. */
  at(i: number): Int32Array {
    return this.items.subarray(this.start[i], this.start[i + 1]);
  }

  /** The chosen lists, in the order given. */
  select(chosen: ArrayLike<number>): IndexLists {
    const start = new Int32Array(chosen.length + 1);
    for (let i = 0; i < chosen.length; i++) start[i + 1] = start[i] + this.size(chosen[i]);
    const items = new Int32Array(start[chosen.length]);
    for (let i = 0; i < chosen.length; i++) {
      const shift = this.start[chosen[i]] - start[i];
      for (let k = start[i]; k < start[i + 1]; k++) items[k] = this.items[k + shift];
    }
    return new IndexLists(start, items);
  }

  /** For each of `itemCount` items, the lists that hold it, ascending. */
  invert(itemCount: number): IndexLists {
    const start = new Int32Array(itemCount + 1);
    for (let k = 0; k < this.items.length; k++) start[this.items[k] + 1]++;
    for (let item = 0; item < itemCount; item++) start[item + 1] += start[item];
    const next = start.slice(0, itemCount);
    const owners = new Int32Array(this.items.length);
    for (let i = 0; i < this.count; i++) {
      for (let k = this.start[i]; k < this.start[i + 1]; k++) owners[next[this.items[k]]++] = i;
    }
    return new IndexLists(start, owners);
  }
}
