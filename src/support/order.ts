import { gather, integers, sequence } from './arrays.js';

const MOST_TO_INSERT = 24;

/**
 * The indices in the order of their keys, and ascending among equal keys. The keys, which must be finite, are dealt into
 * as many even ranges, and only those of one range are compared. About linear, and O(n log range) at worst.
 */
export function orderOf(keys: Float64Array): Int32Array {
  const { length } = keys;
  let [least, most] = [Infinity, -Infinity];
  for (let index = 0; index < length; index++) {
    least = Math.min(least, keys[index]);
    most = Math.max(most, keys[index]);
  }
  if (!(least < most)) return sequence(length);
  const [rangeOf, start, order] = [integers(length), integers(length + 2), integers(length)];
  for (let index = 0; index < length; index++) {
    start[(rangeOf[index] = Math.floor(((keys[index] - least) / (most - least)) * length))]++;
  }
  for (let range = 0; range <= length; range++) start[range + 1] += start[range];
  for (let index = length - 1; index >= 0; index--) order[--start[rangeOf[index]]] = index;
  for (let range = 0; range <= length; range++) {
    if (start[range + 1] - start[range] <= MOST_TO_INSERT) sortByInsertion(keys, order, start[range], start[range + 1]);
    else {
      const crowd = order.subarray(start[range], start[range + 1]);
      crowd.set(orderOf(gather(keys, crowd)).map((rank) => crowd[rank]));
    }
  }
  return order;
}

function sortByInsertion(keys: Float64Array, order: Int32Array, from: number, to: number): void {
  for (let next = from + 1; next < to; next++) {
    const own = order[next];
    let rank = next;
    for (; rank > from && keys[order[rank - 1]] > keys[own]; rank--) order[rank] = order[rank - 1];
    order[rank] = own;
  }
}
