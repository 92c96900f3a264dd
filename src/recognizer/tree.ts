import type { Components } from '../graph/components.js';
import { cycleRefusal, type Refusal } from './verdict.js';

/**
 * A digraph is a directed tree if its spanning forest is one tree and leaves no link over. Such a link closes a cycle
 * with the paths from its ends to their common ancestor. Gives undefined for a member. O(length of the cycle).
 */
export function refuseTree({ count, members, parent, chords }: Components): Refusal | undefined {
  const chord = chords.find((ends) => ends !== undefined);
  if (chord) {
    // The search met the link from its shallower end, and the other end is at most one level deeper.
    const near = [chord[0]];
    const far = [chord[1]];
    while (near.at(-1) !== far.at(-1)) {
      const side = far.length > near.length ? near : far;
      side.push(parent[side.at(-1)!]);
    }
    const cycle = near.concat(far.reverse().slice(1)).map((place) => members.entries[place]);
    return cycleRefusal(cycle, 'a cycle when directions are ignored');
  }
  if (count === 1) return undefined;
  return {
    witness: [members.entries[0], members.entries[members.start[1]]],
    explain: ([first, second]) => `No path joins ${first} and ${second}, and a tree is connected.`,
  };
}
