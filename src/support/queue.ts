import { enlarged, floats, integers } from './arrays.js';

/**
 * A binary heap of whole numbers by their keys, the least first. One number may be in it twice. O(log n) a change.
 * Unlike `Heap`, it makes no object for an entry and calls no function to compare two.
 */
export class KeyedQueue {
  length = 0;
  private keys = floats(16);
  private entries = integers(16);

  get leastKey(): number {
    return this.length > 0 ? this.keys[0] : Infinity;
  }

  push(entry: number, key: number): void {
    if (this.length === this.keys.length)
      [this.keys, this.entries] = [enlarged(this.keys, 2 * this.length), enlarged(this.entries, 2 * this.length)];
    const { keys, entries } = this;
    let index = this.length++;
    for (let above = (index - 1) >> 1; index > 0 && key < keys[above]; index = above, above = (index - 1) >> 1) {
      keys[index] = keys[above];
      entries[index] = entries[above];
    }
    keys[index] = key;
    entries[index] = entry;
  }

  /** It must not be empty. */
  pop(): number {
    const { keys, entries } = this;
    const first = entries[0];
    const last = --this.length;
    let index = 0;
    for (let child = 1; child < last; index = child, child = 2 * index + 1) {
      if (child + 1 < last && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= keys[last]) break;
      keys[index] = keys[child];
      entries[index] = entries[child];
    }
    keys[index] = keys[last];
    entries[index] = entries[last];
    return first;
  }
}
