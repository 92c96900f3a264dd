import type { Id } from '../generated/types.js';
import { integers } from '../support/arrays.js';
import { invalid, quote, type KnapgraphError } from '../support/errors.js';

const SMALL_NUMBER = /^(?:0|[1-9]\d{0,8})$/;

export type FindItem = (id: Id) => number;

/** Finds items by id, where 7 and "7" are one id. Small numbers index an array, and all else goes to a map. */
export class IdIndex {
  private readonly byNumber: Int32Array;
  private readonly byText = new Map<string, number>();

  /** Throws if an id is repeated. */
  constructor(ids: readonly Id[]) {
    this.byNumber = integers(2 * ids.length + 2).fill(-1);
    for (let item = 0; item < ids.length; item++) {
      const id = ids[item];
      if (this.find(id) >= 0)
        throw invalid(
          `/items/${item}/id`,
          `An earlier item already has the id ${quote(id)}. Give each item its own id.`,
        );
      this.add(id, item);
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
    const number = typeof id === 'number' ? id : id.charCodeAt(0) <= 57 && SMALL_NUMBER.test(id) ? Number(id) : -1;
    return number >= 0 && number < this.byNumber.length ? number : -1;
  }
}

export function unknownId(pointer: string, id: Id): KnapgraphError {
  return invalid(pointer, `No item has the id ${quote(id)}. Add the item, or correct the id.`);
}
