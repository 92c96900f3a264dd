import type { Id } from '../../generated/types.js';
import { enlarged, integers } from '../../support/arrays.js';
import { scramble } from '../../support/random.js';
import { UNUSUAL, type Cursor } from './cursor.js';

/** Ids that collide more than this, on average, were made to. The plain path is then the safe one. */
const MOST_PROBES_PER_ID = 8;
const [START, END, SMALL, IS_QUOTED, FIELDS] = [0, 1, 2, 3, 4];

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
  count = 0;
  private spans = integers(0);
  private byNumber = integers(0);
  /** Open addressing. Two entries a slot: an item plus 1, and its hash. */
  private slots = integers(0);
  private probesLeft = 1000;

  constructor(private readonly cursor: Cursor) {}

  makeRoom(count: number): void {
    this.spans = enlarged(this.spans, FIELDS * count);
  }

  /** Reads the next item's id. */
  read(): void {
    const { cursor } = this;
    const at = FIELDS * this.count++;
    this.spans[at + SMALL] = cursor.id();
    this.spans[at + START] = cursor.start;
    this.spans[at + END] = cursor.end;
    this.spans[at + IS_QUOTED] = Number(cursor.isQuoted);
  }

  /** Makes the ids findable, once all are read. A repeated one is unusual. */
  index(): void {
    const { spans, count, cursor } = this;
    this.byNumber = integers(2 * count + 2);
    for (let item = 0; item < count; item++) {
      const small = spans[FIELDS * item + SMALL];
      cursor.start = spans[FIELDS * item + START];
      cursor.end = spans[FIELDS * item + END];
      if (small >= 0 && small < this.byNumber.length) {
        if (this.byNumber[small]) throw UNUSUAL;
        this.byNumber[small] = item + 1;
        continue;
      }
      if (this.slots.length === 0) this.slots = integers(2 ** Math.ceil(Math.log2(4 * count + 4)));
      const hash = hashOf(cursor);
      const slot = this.slotOf(hash);
      if (this.slots[slot]) throw UNUSUAL;
      this.slots[slot] = item + 1;
      this.slots[slot + 1] = hash;
    }
  }

  /** Reads an id, and gives its item or −1. */
  next(): number {
    const { cursor } = this;
    const small = cursor.id();
    if (small >= 0 && small < this.byNumber.length) return this.byNumber[small] - 1;
    return this.slots.length > 0 ? this.slots[this.slotOf(hashOf(cursor))] - 1 : -1;
  }

  /** The ids as they were given. Long ASCII ones share one copy of the body. */
  list(): Id[] {
    const { spans, count } = this;
    const { bytes, isAscii } = this.cursor;
    const [first, last] = [spans[START], spans[Math.max(0, FIELDS * (count - 1) + END)]];
    let text: string | false | undefined;
    const ids = new Array<Id>(count);
    for (let item = 0, at = 0; item < count; item++, at += FIELDS) {
      if (!spans[at + IS_QUOTED] && spans[at + SMALL] >= 0) {
        ids[item] = spans[at + SMALL];
        continue;
      }
      text ??= isAscii && bytes.toString('latin1', first, last);
      const content = text
        ? text.slice(spans[at + START] - first, spans[at + END] - first)
        : bytes.toString('utf8', spans[at + START], spans[at + END]);
      ids[item] = spans[at + IS_QUOTED] ? content : Number(content);
    }
    return ids;
  }

  /** The slot that holds the cursor's last id, or else the free one where it would go. */
  private slotOf(hash: number): number {
    const { slots, spans } = this;
    const { words, bytes, start, end } = this.cursor;
    const mask = slots.length - 2;
    this.probesLeft += MOST_PROBES_PER_ID;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      if (--this.probesLeft < 0) throw UNUSUAL;
      if (!slots[slot]) return slot;
      if (slots[slot + 1] !== hash) continue;
      const shift = spans[FIELDS * (slots[slot] - 1) + START] - start;
      if (spans[FIELDS * (slots[slot] - 1) + END] !== end + shift) continue;
      let at = start;
      while (at + 4 <= end && words.getInt32(at, true) === words.getInt32(at + shift, true)) at += 4;
      while (at < end && bytes[at] === bytes[at + shift]) at++;
      if (at === end) return slot;
    }
  }
}
