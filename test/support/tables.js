import { listOf } from '../../dist/graph/digraph.js';
import { readUpload } from '../../dist/input/upload.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { solve } from '../../dist/solver/solve.js';
import { now } from '../../dist/support/clock.js';
import { entriesOf } from '../../dist/support/indexed.js';

export const WORKBOOK_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

/** Reads a table, and adds `items`: each as "id size profit needs…". */
export async function read(body, parameters = {}, limits = DEFAULT_LIMITS) {
  const upload = { body: Buffer.from(body), format: 'csv', parameters: { capacity: '5', ...parameters } };
  const received = await readUpload(upload, 'solve', limits);
  const { given, graph } = received.instance;
  const ids = entriesOf(received.instance.ids);
  const needsOf = (item) => Array.from(listOf(graph.successors, item), (other) => ids[other]);
  const items = ids.map((id, item) => [id, given.size[item], given.profit[item], ...needsOf(item)].join(' '));
  return { ...received, warnings: received.warnings.texts, items };
}

export const lines = (...rows) => rows.join('\n') + '\n';

/** Solves a table, with no capacity unless one is given. */
export async function plan(body, parameters) {
  const { instance } = await read(body, { capacity: undefined, ...parameters });
  return solve(instance, { startedAt: now(), memoryBytes: DEFAULT_LIMITS.memoryBytes });
}
