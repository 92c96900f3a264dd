// The engine beside its two baselines, in one process.
import assert from 'node:assert/strict';
import { Kernel } from '../dist/search/circuit/dp/kernel.js';
import { solve } from '../dist/index.js';
import { Meter } from '../dist/support/meter.js';
import { CONSTRAINTS, generate } from '../test/support/instances.js';
import { plainOptimum } from '../test/support/plain-dp.js';
import { head, medianTime, row, timed } from './measure.js';

export async function paper() {
  head('100 items, numbers to 1,000', "The paper's tables, ms", 'knapgraph, ms', 'Ratio');
  for (const shape of ['tree', 'cograph', 'msp']) {
    for (const constraint of CONSTRAINTS) {
      const request = generate({ shape, constraint, count: 100 });
      const { value, ms } = await timed(() => plainOptimum(request));
      assert.equal((await solve(request)).profit, value);
      const ours = await medianTime(9, () => solve(request));
      row(`${shape} ${constraint}`, ms, ours, ms / ours);
    }
  }
}

/** The same merge with the same traceback bits, a cell at a time and with no branch. */
function scalarMerge(cells, bytes, out, first, second, shift, count, winners) {
  for (let index = 0; index < count; index += 8) {
    let bits = 0;
    for (let lane = 0; lane < 8; lane++) {
      const one = cells[first + index + lane];
      const loss = (one - cells[second + index + lane] - shift) | 0;
      cells[out + index + lane] = one - (loss & (loss >> 31));
      bits |= (loss >>> 31) << lane;
    }
    bytes[winners + (index >> 3)] = bits;
  }
}

export async function kernel() {
  head('Cells', 'Scalar, ns a cell', 'SIMD, ns a cell', 'Ratio');
  for (const count of [2 ** 12, 2 ** 16, 2 ** 20]) {
    const vector = new Kernel(new Meter());
    const [out, first, second, winners] = [0, 1, 2, 3].map(() => vector.allocate(4 * count).address);
    const { cells, bytes, loops } = vector;
    for (let index = 0; index < count; index++)
      for (const table of [first, second]) cells[table / 4 + index] = (table + index * index) % 1009;
    const ways = [
      () => scalarMerge(cells, bytes, out / 4, first / 4, second / 4, 7, count, winners),
      () => loops.mergeProfits(out, first, 0, second, 7, count, winners),
    ];
    const [times, outputs] = [[], []];
    for (const way of ways) {
      bytes.fill(0, out, out + 4 * count).fill(0, winners, winners + count / 8);
      times.push((1e6 * (await medianTime(7, () => Array.from({ length: 2 ** 25 / count }, way)))) / 2 ** 25);
      outputs.push([bytes.slice(out, out + 4 * count), bytes.slice(winners, winners + count / 8)]);
    }
    assert.deepEqual(...outputs);
    row(count, ...times, times[0] / times[1]);
  }
}
