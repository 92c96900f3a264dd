import type { SolveRequest } from '../generated/types.js';
import { DEFAULT_LIMITS } from '../instance/instance.js';
import { now } from '../support/budget.js';
import { Random } from '../support/random.js';
import type { Worker } from './worker.js';

const MOST_ROUNDS = 100;
const LONGEST_MS = 1500;

/** Each gives the edges between an item and earlier ones: a bushy tree, a deep tree, co-graphs, and msp-digraphs. */
const SHAPES: ((id: number, random: Random) => number[][])[] = [
  (id, random) => [random.below(2) ? [id, random.below(id)] : [random.below(id), id]],
  (id, random) => [[id, id - 1 - random.below(Math.min(id, 5))]],
  (id) => (id % 3 ? Array.from({ length: id % 12 }, (_, back) => [id, id - 1 - back]) : []),
  (id) => (id % 40 > 1 ? [1, 2].map((back) => [id, id - (id % 2) - back]) : []),
];

/** Solves a mix of instances, so that the first callers meet compiled code. That halves their wait. */
export async function warmUp(worker: Worker, itemCount: number): Promise<void> {
  const random = new Random(1);
  let end = Infinity;
  for (let round = 0; round < MOST_ROUNDS && now() < end; round++) {
    const items = Array.from({ length: itemCount }, (_, id) => {
      const size = 1 + random.below(1000);
      return { id, size, profit: [1 + random.below(1000), size + 100, size][round % 3] };
    });
    const request: SolveRequest = {
      constraint: round & 4 ? 'one-neighbor' : 'all-neighbors',
      capacity: 150 * itemCount,
      items,
      graph: { edges: items.slice(1).flatMap(({ id }) => SHAPES[round % SHAPES.length](id, random)) },
      options: { timeLimitMs: 200 },
    };
    const upload = { body: Buffer.from(JSON.stringify(request)), format: 'json', parameters: {} } as const;
    await worker.run({ task: { operation: 'solve', upload, limits: DEFAULT_LIMITS } });
    end = Math.min(end, now() + LONGEST_MS);
  }
}
