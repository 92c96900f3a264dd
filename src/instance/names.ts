import { quote } from '../support/errors.js';
import { listed } from '../support/words.js';
import type { Instance } from './instance.js';

type Named = Pick<Instance, 'ids' | 'labels'>;

/** An item as a message names it: its id, and its label if it has one. */
export function nameOf({ ids, labels }: Named, item: number): string {
  return labels?.at(item) ? `${quote(ids.at(item))} (${quote(labels.at(item)).slice(1, -1)})` : quote(ids.at(item));
}

/** An item as a picture names it. */
export function captionOf({ ids, labels }: Named, item: number): string {
  return labels?.at(item) || `${ids.at(item)}`;
}

export function namesOf(named: Named, items: readonly number[]): string {
  return listed(
    items.map((item, place) => (place < 6 ? nameOf(named, item) : '')),
    6,
  );
}
