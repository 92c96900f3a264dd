import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Structure } from '../generated/types.js';
import { version } from '../generated/version.js';
import type { RedisWatch } from '../jobs/redis-watch.js';
import type { Pool } from '../pool/pool.js';

const buckets = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60, 600];
const HARDEST_FIRST: (keyof Structure)[] = [
  'general',
  'lowTreewidth',
  'mspDigraph',
  'directedCograph',
  'directedTree',
  'isolated',
];

export class Metrics {
  readonly registry = new Registry();
  private readonly requests;
  private readonly requestSeconds;

  constructor(pool: Pool, redis: RedisWatch | undefined) {
    const { registry } = this;
    const named = (name: string, help: string): { name: string; help: string; registers: Registry[] } => ({
      name: `knapgraph_${name}`,
      help,
      registers: [registry],
    });
    collectDefaultMetrics({ register: registry });
    new Gauge({
      ...named('build_info', 'Always 1. Its labels name the release.'),
      labelNames: ['version', 'node'],
    }).set({ version, node: process.versions.node }, 1);
    this.requests = new Counter({
      ...named('requests_total', 'HTTP requests that have ended.'),
      labelNames: ['method', 'route', 'status'],
    });
    this.requestSeconds = new Histogram({
      ...named('request_duration_seconds', 'From the first byte in to the last byte out.'),
      labelNames: ['route'],
      buckets,
    });
    const depth: Gauge = new Gauge({
      ...named('queue_depth', 'Tasks that wait for a worker.'),
      collect: () => depth.set(pool.waitingCount),
    });
    const busy: Gauge = new Gauge({
      ...named('workers_busy', 'Workers that have a task.'),
      collect: () => busy.set(pool.busyCount),
    });
    for (const [state, help] of [
      ['full', '1 while Redis refuses writes for lack of memory.'],
      ['away', '1 while there is no connection to Redis.'],
    ]) {
      const gauge: Gauge = new Gauge({
        ...named(`redis_${state}`, help),
        collect: () => gauge.set(Number(redis?.state === state)),
      });
    }
    const waits = new Histogram({ ...named('queue_wait_seconds', 'How long tasks waited for a worker.'), buckets });
    const solves = new Histogram({
      ...named('solve_duration_seconds', 'Time in a worker, by the hardest kind of component and the outcome.'),
      labelNames: ['structure', 'status', 'stopped_by'],
      buckets,
    });
    const restarts = new Counter(
      named('worker_restarts_total', 'Worker threads that died or were ended, and were replaced.'),
    );

    pool.on('taken', (waitMs) => waits.observe(waitMs / 1000));
    pool.on('restart', () => restarts.inc());
    pool.on('finished', (task, { summary }, workMs) => {
      if (task.operation !== 'solve') return;
      const structure = HARDEST_FIRST.find((kind) => summary.structure?.[kind]) ?? 'none';
      solves.observe({ structure, status: summary.status, stopped_by: summary.stoppedBy }, workMs / 1000);
    });
  }

  countRequest(method: string, route: string, status: number, milliseconds: number): void {
    this.requests.inc({ method, route, status });
    this.requestSeconds.observe({ route }, milliseconds / 1000);
  }
}
