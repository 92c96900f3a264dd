/** A binary heap. `precedes(a, b)` says that a must leave before b. O(log n) a change. */
export class Heap<Entry> {
  readonly entries: Entry[] = [];

  constructor(private readonly precedes: (a: Entry, b: Entry) => boolean) {}

  push(entry: Entry): void {
    const { entries } = this;
    let index = entries.length;
    while (index > 0 && this.precedes(entry, entries[(index - 1) >> 1])) {
      entries[index] = entries[(index - 1) >> 1];
      index = (index - 1) >> 1;
    }
    entries[index] = entry;
  }

  pop(): Entry | undefined {
    const { entries } = this;
    const first = entries[0];
    const last = entries.pop();
    if (last === undefined || entries.length === 0) return last;
    let index = 0;
    for (let child = 1; child < entries.length; child = 2 * index + 1) {
      if (child + 1 < entries.length && this.precedes(entries[child + 1], entries[child])) child++;
      if (!this.precedes(entries[child], last)) break;
      entries[index] = entries[child];
      index = child;
    }
    entries[index] = last;
    return first;
  }
}
