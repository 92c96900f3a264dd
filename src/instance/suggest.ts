import { distance } from 'fastest-levenshtein';
import { listed } from '../support/words.js';

const MOST_LISTED = 100;

/** Words that people use for a field, and the field that they mean. */
const SYNONYMS = new Map(
  Object.entries({
    weight: 'size',
    cost: 'size',
    value: 'profit',
    benefit: 'profit',
    name: 'id',
    key: 'id',
    title: 'label',
    budget: 'capacity',
    arcs: 'edges',
    nodes: 'items',
    vertices: 'items',
    timeout: 'timeLimitMs',
  }),
);

/** Fields that are often put at the top level, and where they belong. */
const HOMES = new Map([
  ...['edges', 'expression', 'directed', 'reversed', 'lag'].map((field) => [field, 'graph'] as const),
  ...['timeLimitMs', 'workLimit', 'epsilon', 'maxPoints', 'exact', 'order'].map((field) => [field, 'options'] as const),
]);

/** A sentence that leads from an unknown word to the `known` one that was probably meant, or lists them all. */
export function suggest(word: string, known: readonly string[]): string {
  const home = HOMES.get(word);
  if (home && known.includes(home)) return `Move it into \`${home}\`.`;
  const typed = word.slice(0, 60).toLowerCase();
  const meant =
    known.find((name) => name === SYNONYMS.get(typed)) ??
    known.find((name) => distance(typed, name.toLowerCase()) <= name.length / 3);
  return meant ? `Did you mean \`${meant}\`?` : `Use one of: ${listed(known, MOST_LISTED)}.`;
}
