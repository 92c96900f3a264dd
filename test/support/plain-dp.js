import { CircuitBuilder } from '../../dist/circuit/builder.js';
import { checkInstance } from '../../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { translate } from '../../dist/model/translate.js';
import { classify } from '../../dist/search/lagrangian/classify.js';
import { Meter } from '../../dist/support/meter.js';

/** The recurrences' circuit for a request whose components are all in a class. */
export function circuitOf(request) {
  const { model } = translate(checkInstance(request, 'solve', DEFAULT_LIMITS));
  const builder = new CircuitBuilder(model, new Meter());
  return builder.finish(classify(builder, model, new Meter()).root);
}

/**
 * The paper's method, with no bounds: for each node, the least size of each exact profit, by trying every split.
 * Returns the root's table. Profits must not be negative. O(nodes · P²).
 */
export function leastSizes({ leafCount, nodeCount, root, isOr, left, right, size, profit }) {
  const blank = (length) => new Float64Array(length).fill(Infinity);
  const tables = [];
  for (let leaf = 0; leaf < leafCount; leaf++) tables.push(blank(profit[leaf] + 1).fill(size[leaf], profit[leaf]));
  for (let gate = leafCount; gate < nodeCount; gate++) {
    const [first, second] = [tables[left[gate]], tables[right[gate]]];
    const table = blank(isOr[gate] ? Math.max(first.length, second.length) : first.length + second.length - 1);
    for (let own = 0; own < table.length; own++) {
      if (isOr[gate]) table[own] = Math.min(first[own] ?? Infinity, second[own] ?? Infinity);
      else {
        const last = Math.min(own, first.length - 1);
        for (let part = Math.max(0, own - second.length + 1); part <= last; part++)
          table[own] = Math.min(table[own], first[part] + second[own - part]);
      }
    }
    tables.push(table);
  }
  return tables[root];
}

export function plainOptimum(request) {
  return leastSizes(circuitOf(request)).findLastIndex((size) => size <= request.capacity);
}
