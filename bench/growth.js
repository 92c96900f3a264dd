// How time and memory grow with the input.
import { recognize } from '../dist/index.js';
import { readUpload } from '../dist/input/upload.js';
import { DEFAULT_LIMITS } from '../dist/instance/instance.js';
import { CONSTRAINTS, generate, withExtras } from '../test/support/instances.js';
import { assertSound } from '../test/support/oracle.js';
import { range } from '../test/support/random.js';
import { GRAPH_KINDS } from './kinds.js';
import { head, mebibytesOf, medianTime, row, solveOverHttp, startService } from './measure.js';

async function onFreshService(request, limitMs) {
  const service = await startService();
  const answer = await solveOverHttp(service, request, limitMs);
  const mebibytes = mebibytesOf(service.child);
  await service.stop();
  assertSound(request, answer);
  return { ...answer, mebibytes };
}

export async function growth() {
  head(
    'Uncorrelated',
    '100,000: ms',
    'peak MiB',
    '1,000,000: ms',
    'peak MiB',
    'Time ratio',
    'Memory ratio',
    'Both proven',
  );
  for (const shape of ['tree', 'path', 'msp']) {
    for (const constraint of CONSTRAINTS) {
      const small = await onFreshService(generate({ shape, constraint, count: 1e5 }), 60_000);
      const large = await onFreshService(generate({ shape, constraint, count: 1e6 }), 60_000);
      row(
        `${shape} ${constraint}`,
        small.ms,
        small.mebibytes,
        large.ms,
        large.mebibytes,
        large.ms / small.ms,
        large.mebibytes / small.mebibytes,
        small.isProven && large.isProven,
      );
    }
  }
}

/** What one request leaves behind counts against the next. */
export async function lastingPeak() {
  const service = await startService();
  head('1,000,000 items, on one service', 'ms', 'Peak MiB so far');
  for (const shape of ['tree', 'path', 'msp']) {
    for (const constraint of CONSTRAINTS) {
      const request = generate({ shape, constraint, count: 1e6, seed: 2 });
      const answer = await solveOverHttp(service, request, 60_000);
      assertSound(request, answer);
      row(`${shape} ${constraint}`, answer.isProven ? answer.ms : 'no proof', mebibytesOf(service.child));
    }
  }
  await service.stop();
}

export async function rulesGrowth() {
  head(
    'With a rule for every four items, to a gap of 0.01 %',
    '10,000: ms',
    '100,000: ms',
    'Ratio',
    'Peak MiB',
    'Ended by',
  );
  for (const { shape, constraint, values } of GRAPH_KINDS) {
    const solveFor = (count) => {
      const request = withExtras(generate({ shape, constraint, values, count }), [
        'conflicts',
        'groups',
        'alternatives',
      ]);
      return onFreshService({ ...request, options: { epsilon: 1e-4 } }, 60_000);
    };
    const [small, large] = [await solveFor(1e4), await solveFor(1e5)];
    row(shape, small.ms, large.ms, large.ms / small.ms, large.mebibytes, `${small.stoppedBy}, ${large.stoppedBy}`);
  }
}

export async function budgetsGrowth() {
  head('A tree of 100,000 items with five budgets', 'ms', 'Gap, %', 'Peak MiB');
  for (const constraint of CONSTRAINTS) {
    const request = withExtras(generate({ shape: 'tree', constraint, count: 1e5 }), ['five-budgets']);
    const { ms, gap, mebibytes } = await onFreshService({ ...request, options: { epsilon: 1e-4 } }, 10_000);
    row(constraint, ms, 100 * gap, mebibytes);
  }
}

export async function sparse() {
  head('100,000 items, 10 s', 'ms', 'Gap, %', 'Peak MiB');
  for (const shape of ['dag', 'dense-dag', 'digraph']) {
    for (const constraint of CONSTRAINTS) {
      const { ms, gap, mebibytes } = await onFreshService(generate({ shape, constraint, count: 1e5 }), 10_000);
      row(`${shape} ${constraint}`, ms, 100 * gap, mebibytes);
    }
  }
}

/** Through JSON, so that the request lies in memory as a caller's does. */
function recognizing(request) {
  const parsed = JSON.parse(JSON.stringify(request));
  return () => recognize(parsed);
}

const onEdges = (count, edges) => recognizing({ items: range(count).map((id) => ({ id })), graph: { edges } });

/** Each makes an input of about `size` items or arcs, and returns the function that reads it. */
const READERS = {
  ...Object.fromEntries(
    ['tree', 'cograph', 'msp'].map((shape) => [
      `recognize ${shape}`,
      (size) => recognizing(generate({ shape, count: size / 2 })),
    ]),
  ),
  'recognize msp, alternating operators': (size) =>
    onEdges(
      size / 2,
      range(size / 2 - 1).map((id) => [id - (id % 2), id + 1]),
    ),
  'recognize cograph, alternating operators'(size) {
    const count = Math.round(Math.sqrt(4 * size));
    return onEdges(
      count,
      range(count).flatMap((tail) => (tail % 2 ? range(tail).map((head) => [tail, head]) : [])),
    );
  },
  'read a table'(size) {
    const lines = range(size).map(
      (id) => `item-${id},${1 + (id % 97)},${(id % 1000) / 4},${id > 0 ? `item-${id >> 1}` : ''}`,
    );
    const upload = { body: Buffer.from(['id,size,profit,needs', ...lines].join('\n')), format: 'csv', parameters: {} };
    return () => readUpload(upload, 'recognize', DEFAULT_LIMITS);
  },
};

export async function reading() {
  head('In process', 'Small, ms', 'Ten times the size, ms', 'Ratio');
  for (const [name, prepare] of Object.entries(READERS)) {
    const [small, large] = [await medianTime(5, prepare(1e5)), await medianTime(3, prepare(1e6))];
    row(name, small, large, large / small);
  }
}
