import { enlarged, integers } from '../../support/arrays.js';
import { scramble } from '../../support/random.js';
import { UNUSUAL, type Cursor } from './cursor.js';
import { Literals } from './literals.js';

/** Ids that collide more than this, on average, were made to. The plain path is then the safe one. */
const MOST_PROBES_PER_ID = 8;

/** Of the bytes of the cursor's last text. */
export function hashOf({ bytes, words, start, end }: Cursor): number {
  let hash = end - start;
  let at = start;
  for (; at + 4 <= end; at += 4)
    hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ words.getInt32(at, true), 0x9e3779b1);
  for (; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return scramble(hash);
}

/** The items' ids as ranges of the body, found by their bytes. Small numbers index an array instead. */
export class ByteIds {
  readonly literals: Literals;
  /** By item: its id as a small number, or −1. */
  private numbers = integers(0);
  /** Each holds an item plus 1. */
  private byNumber = integers(0);
  /** Open addressing. Two entries a slot: an item plus 1, and its hash. */
  private slots = integers(2);
  private probesLeft = 1000;

  constructor(private readonly cursor: Cursor) {
    this.literals = new Literals(cursor.bytes, false);
  }

  makeRoom(count: number): void {
    this.literals.makeRoom(count);
    this.numbers = enlarged(this.numbers, count);
  }

  read(item: number): void {
    this.numbers[item] = this.cursor.id();
    this.literals.set(item, this.cursor);
    this.literals.length = item + 1;
  }

  /** Makes the ids findable, once all are read. A repeated one is unusual. */
  index(): void {
    const { numbers, cursor } = this;
    const { ranges, length: count } = this.literals;
    this.byNumber = integers(2 * count + 2);
    for (let item = 0; item < count; item++) {
      const small = numbers[item];
      if (this.isSmall(small)) {
        if (this.byNumber[small]) throw UNUSUAL;
        this.byNumber[small] = item + 1;
        continue;
      }
      if (this.slots.length === 2) this.slots = integers(2 ** Math.ceil(Math.log2(4 * count + 4)));
      cursor.start = ranges[2 * item];
      cursor.end = ranges[2 * item + 1];
      const hash = hashOf(cursor);
      const slot = this.slotOf(hash, cursor.start, cursor.end);
      if (this.slots[slot]) throw UNUSUAL;
      this.slots[slot] = item + 1;
      this.slots[slot + 1] = hash;
    }
  }

  isSmall(number: number): boolean {
    return number >= 0 && number < this.byNumber.length;
  }

  /** The item whose id is this range of the body, and no small number. */
  find(hash: number, start: number, end: number): number {
    const entry = this.slots[this.slotOf(hash, start, end)];
    if (!entry) throw UNUSUAL;
    return entry - 1;
  }

  /** The item in the first slot that `find` would try, or else item 0. */
  likelyItem(hash: number): number {
    return Math.max(0, this.slots[hash & (this.slots.length - 2)] - 1);
  }

  /** Brings the item's id into the cache. The result only keeps the compiler from dropping the reads. */
  readAhead(item: number): number {
    const { ranges } = this.literals;
    return this.cursor.bytes[ranges[2 * item]] + this.cursor.bytes[ranges[2 * item + 1]];
  }

  /** Turns the complements of small numbers into items. In a loop of their own, these reads from all over the memory overlap. */
  resolve(references: Int32Array): Int32Array {
    const { byNumber } = this;
    for (let index = 0; index < references.length; index++)
      if (references[index] < 0 && (references[index] = byNumber[~references[index]] - 1) < 0) throw UNUSUAL;
    return references;
  }

  /** The slot that holds this id, or else the free one where it would go. */
  private slotOf(hash: number, start: number, end: number): number {
    const { slots } = this;
    const { ranges } = this.literals;
    const { words, bytes } = this.cursor;
    const mask = slots.length - 2;
    this.probesLeft += MOST_PROBES_PER_ID;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      if (--this.probesLeft < 0) throw UNUSUAL;
      if (!slots[slot]) return slot;
      if (slots[slot + 1] !== hash) continue;
      const shift = ranges[2 * slots[slot] - 2] - start;
      if (ranges[2 * slots[slot] - 1] !== end + shift) continue;
      let at = start;
      while (at + 4 <= end && words.getInt32(at, true) === words.getInt32(at + shift, true)) at += 4;
      while (at < end && bytes[at] === bytes[at + shift]) at++;
      if (at === end) return slot;
    }
  }
}
