import { DEFAULT_LIMITS } from '../instance/instance.js';
import type { Worker } from './worker.js';

const ITEM_COUNT = 400;

/** Solves a tree, a co-graph and an msp-digraph each way, so that the first callers meet compiled code. */
export async function warmUp(worker: Worker): Promise<void> {
  const ids = Array.from({ length: ITEM_COUNT }, (_, id) => id);
  const items = ids.map((id) => ({ id, size: 1 + ((id * 7919) % 997), profit: 100 + ((id * 7919) % 997) - (id % 50) }));
  const graphs = [
    ids.slice(1).map((id) => (id % 3 ? [id, id >> 1] : [id >> 1, id])),
    ids.flatMap((id) => ids.slice(id + 1, id - (id % 4) + 4).map((other) => [id, other])),
    ids.flatMap((id) => (id % 8 < 6 ? [2, 3].map((step) => [id, id - (id % 2) + step]) : [])),
  ];
  for (const constraint of ['all-neighbors', 'one-neighbor']) {
    for (const edges of graphs) {
      const request = {
        constraint,
        capacity: 200 * ITEM_COUNT,
        items,
        graph: { edges },
        options: { timeLimitMs: 200 },
      };
      const upload = {
        body: new TextEncoder().encode(JSON.stringify(request)),
        format: 'json',
        parameters: {},
      } as const;
      await worker.run({ task: { operation: 'solve', upload, limits: DEFAULT_LIMITS } });
    }
  }
}
