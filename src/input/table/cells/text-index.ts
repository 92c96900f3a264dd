import { randomInt } from 'node:crypto';
import { smallNumberIn } from '../../../instance/ids.js';
import { integers } from '../../../support/arrays.js';
import type { Texts } from './texts.js';

/** Nobody can make texts collide who does not know this. No result depends on it. */
const SEED = randomInt(2 ** 31);

function hashOf(text: string, start: number, end: number): number {
  let hash = SEED;
  for (let at = start; at < end; at++) {
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** Finds cells by a range of some text, and makes no string of either. Small numbers index an array. Expected O(length). */
export class TextIndex {
  /** Whether no cell is empty, or like another. */
  readonly areDistinct: boolean = true;
  /** Each holds a cell plus 1. */
  private readonly byNumber: Int32Array;
  /** Open addressing. Two entries a slot: a cell plus 1, and its hash. */
  private slots = integers(2);

  constructor(private readonly texts: Texts) {
    this.byNumber = integers(2 * texts.length + 2);
    for (let cell = 0; cell < texts.length; cell++)
      if (texts.isEmpty(cell) || !this.add(cell)) this.areDistinct = false;
  }

  /** The first cell that reads like the range, or −1. An empty one is never found. */
  find(text: string, start = 0, end = text.length): number {
    const number = smallNumberIn(text, start, end);
    if (number >= 0 && number < this.byNumber.length) return this.byNumber[number] - 1;
    return this.slots[this.slotOf(hashOf(text, start, end), text, start, end)] - 1;
  }

  /** False if an earlier cell reads the same. */
  private add(cell: number): boolean {
    const { texts, byNumber } = this;
    const text = texts.sourceOf(cell);
    const start = texts.startOf(cell);
    const end = texts.endOf(cell);
    const number = smallNumberIn(text, start, end);
    if (number >= 0 && number < byNumber.length) return (byNumber[number] ||= cell + 1) === cell + 1;
    if (this.slots.length === 2) this.slots = integers(2 ** Math.ceil(Math.log2(4 * texts.length)));
    const hash = hashOf(text, start, end);
    const slot = this.slotOf(hash, text, start, end);
    this.slots[slot + 1] = hash;
    return (this.slots[slot] ||= cell + 1) === cell + 1;
  }

  /** The slot that holds the range, or else the free one where it would go. */
  private slotOf(hash: number, text: string, start: number, end: number): number {
    const { slots, texts } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot] && !(slots[slot + 1] === hash && texts.matches(slots[slot] - 1, text, start, end)))
      slot = (slot + 2) & mask;
    return slot;
  }
}
