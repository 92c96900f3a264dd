import type { Id } from '../generated/types.js';
import { integers } from '../support/arrays.js';
import { invalid, quote, type KnapgraphError } from '../support/errors.js';
import type { Indexed } from '../support/indexed.js';

/** The number that `text` spells plainly in up to nine digits, or −1. */
export function smallNumberIn(text: string, start = 0, end = text.length): number {
  if (end === start || end - start > 9 || (end - start > 1 && text[start] === '0')) return -1;
  let number = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    number = 10 * number + digit;
  }
  return number;
}

export type FindItem = (id: Id) => number;

/** Finds items by id, where 7 and "7" are one id. Small numbers index an array, and all else goes to a map. */
export class IdIndex {
  private readonly byNumber: Int32Array;
  private readonly byText = new Map<string, number>();

  /** The first item whose id an earlier one has, or −1. Such an id finds the earlier one. */
  readonly firstRepeat: number = -1;

  constructor(ids: Indexed<Id>) {
    this.byNumber = integers(2 * ids.length + 2).fill(-1);
    for (let item = 0; item < ids.length; item++) {
      const id = ids.at(item);
      if (this.find(id) < 0) this.add(id, item);
      else if (this.firstRepeat < 0) this.firstRepeat = item;
    }
  }

  /** The item with this id, or −1. */
  find(id: Id): number {
    const slot = this.slotOf(id);
    return slot >= 0 ? this.byNumber[slot] : (this.byText.get(String(id)) ?? -1);
  }

  private add(id: Id, item: number): void {
    const slot = this.slotOf(id);
    if (slot >= 0) this.byNumber[slot] = item;
    else this.byText.set(String(id), item);
  }

  private slotOf(id: Id): number {
    const number = typeof id === 'number' ? id : smallNumberIn(id);
    return number >= 0 && number < this.byNumber.length ? number : -1;
  }
}

export function unknownId(pointer: string, id: Id): KnapgraphError {
  return invalid(pointer, `No item has the id ${quote(id)}. Add the item, or correct the id.`);
}

export function repeatedId(item: number, id: Id): KnapgraphError {
  return invalid(`/items/${item}/id`, `An earlier item already has the id ${quote(id)}. Give each item its own id.`);
}
