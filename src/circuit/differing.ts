import { integers, sequence } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import { CircuitBuilder } from './builder.js';
import { IMPOSSIBLE, withLeaves, type Circuit } from './circuit.js';

/**
 * The selections that do not have the highest score, or undefined if there are none. If the items of one selection score 1
 * and all others −1, that is all selections but this one. Each node gets two more: for the selections below it that have
 * its highest score, and for those that fall short. O(nodes).
 */
export function belowTopScore(circuit: Circuit, scoreOf: (item: number) => number, meter: Meter): Circuit | undefined {
  const { leafCount, nodeCount, root, isOr, left, right, item } = circuit;
  const builder = new CircuitBuilder(circuit, meter);
  const any = builder.embed(withLeaves(circuit, { item: sequence(leafCount) }));
  const top = any.slice();
  const short = integers(nodeCount).fill(IMPOSSIBLE);
  const score = integers(nodeCount);
  for (let leaf = 1; leaf < leafCount; leaf++) score[leaf] = scoreOf(item[leaf]);
  for (let gate = leafCount; gate < nodeCount; gate++) {
    const first = left[gate];
    const second = right[gate];
    if (isOr[gate]) {
      score[gate] = Math.max(score[first], score[second]);
      const [isFirstTop, isSecondTop] = [score[first] === score[gate], score[second] === score[gate]];
      top[gate] = builder.or(isFirstTop ? top[first] : IMPOSSIBLE, isSecondTop ? top[second] : IMPOSSIBLE);
      short[gate] = builder.or((isFirstTop ? short : any)[first], (isSecondTop ? short : any)[second]);
    } else {
      score[gate] = score[first] + score[second];
      top[gate] = builder.and(top[first], top[second]);
      short[gate] = builder.or(builder.and(short[first], any[second]), builder.and(top[first], short[second]));
    }
  }
  return short[root] === IMPOSSIBLE ? undefined : builder.finish(short[root]);
}
