/** A list whose entries may be made only when they are asked for, so that a million of them need no million objects. */
export interface Indexed<Entry> {
  readonly length: number;
  at(index: number): Entry;
}

export function indexed<Entry>(entries: readonly Entry[]): Indexed<Entry> {
  return { length: entries.length, at: (index) => entries[index] };
}

export function entriesOf<Entry>(list: Indexed<Entry>): Entry[] {
  return Array.from({ length: list.length }, (_, index) => list.at(index));
}
