import { enlarged, integers } from '../../support/arrays.js';
import { hashOf, type ByteIds } from './byte-ids.js';
import type { Cursor } from './cursor.js';

/** How many ids are looked up together. */
const BATCH = 128;

/**
 * A list of items that the body names by their ids. To find one id is to wait for memory up to three times, so they are
 * looked up in batches, where those waits overlap.
 */
export class References {
  /** Each an item, or until `finish` the complement of a small number. */
  private entries = integers(0);
  private count = 0;
  /** Four entries for each id that is not looked up yet: its hash, its start, its end and its place in the list. */
  private readonly waiting = integers(4 * BATCH);
  private waitingCount = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly ids: ByteIds,
  ) {}

  makeRoom(count: number): void {
    this.entries = enlarged(this.entries, count);
  }

  read(): void {
    const { cursor, waiting } = this;
    const small = cursor.id();
    if (this.ids.isSmall(small)) return void (this.entries[this.count++] = ~small);
    const at = 4 * this.waitingCount++;
    waiting[at] = hashOf(cursor);
    waiting[at + 1] = cursor.start;
    waiting[at + 2] = cursor.end;
    waiting[at + 3] = this.count++;
    if (this.waitingCount === BATCH) this.lookUp();
  }

  finish(): Int32Array {
    this.lookUp();
    return this.ids.resolve(this.entries.subarray(0, this.count));
  }

  private lookUp(): void {
    const { ids, waiting, entries } = this;
    const end = 4 * this.waitingCount;
    for (let at = 0; at < end; at += 4) entries[waiting[at + 3]] = ids.likelyItem(waiting[at]);
    for (let at = 0; at < end; at += 4) entries[waiting[at + 3]] = ids.readAhead(entries[waiting[at + 3]]);
    for (let at = 0; at < end; at += 4)
      entries[waiting[at + 3]] = ids.find(waiting[at], waiting[at + 1], waiting[at + 2]);
    this.waitingCount = 0;
  }
}
