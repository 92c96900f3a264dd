import { quoteAll } from '../../../support/errors.js';
import { splitIds } from '../../parameters.js';
import { DONE, type Rows } from '../extent/rows.js';
import type { Circumstances } from '../circumstances.js';
import type { Values } from '../values/values.js';

/** The rows that are done are the network so far. So an item that is linked to one is a root, and a root that is done is no item. */
export function rootsOf(
  { parameters, warnings }: Circumstances,
  { ids, names }: Values,
  { fate, lines }: Rows,
  isServed: Uint8Array,
): string[] {
  const named = splitIds(parameters.roots ?? [], (name) => names.find(name) >= 0);
  const open = named
    .filter((name) => fate[names.find(name)] !== DONE)
    .map((name) => (names.find(name) < 0 ? name : ids.at(names.find(name))));
  const served = lines.filter((line) => isServed[line]).map((line) => ids.at(line));
  if (served.length > 0)
    warnings.note(
      'links',
      `These items are linked to what is there already, and so count as roots: ${quoteAll(served, 8)}.`,
    );
  return [...new Set([...open, ...served])];
}
