import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { launch, ROOT, startService as startCold, until } from '../test/support/processes.js';

/** The service, once it has been idle for as long as its warm-up takes. */
export async function startService(env, options) {
  const service = await startCold({ KNAPGRAPH_WARM_UP_MS: undefined, ...env }, options);
  await setTimeout((env?.KNAPGRAPH_WARM_UP_MS ?? 5000) + 500);
  return service;
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

/** Prints a row of a Markdown table, with fractions cut to three digits. */
export function row(...cells) {
  const written = cells.map((cell) =>
    typeof cell !== 'number' || Number.isInteger(cell)
      ? cell
      : cell >= 100
        ? Math.round(cell)
        : Number(cell.toPrecision(3)),
  );
  console.log(`| ${written.join(' | ')} |`);
}

export function head(...names) {
  row(...names);
  row(...names.map(() => '---'));
}

export async function timed(action) {
  const startedAt = performance.now();
  const value = await action();
  return { value, ms: performance.now() - startedAt };
}

export async function medianTime(runs, action) {
  const times = [];
  while (times.length < runs) times.push((await timed(action)).ms);
  return quantile(times, 0.5);
}

/** A child's peak resident memory, or with 'VmRSS' its present one. Needs Linux. */
export function mebibytesOf({ pid }, field = 'VmHWM') {
  return Math.round(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024);
}

/** One request, from sending the bytes to having parsed the answer. `fetch` would add milliseconds of its own. */
export async function post(url, text, type) {
  const body = Buffer.from(text);
  const { value, ms } = await timed(async () => {
    const call = httpRequest(url, { method: 'POST', headers: { 'content-type': type } });
    const [response] = await once(call.end(body), 'response');
    return json(response);
  });
  if (value.code) throw new Error(value.detail);
  return { ...value, ms, isProven: ['proof', 'epsilon'].includes(value.stoppedBy) };
}

export function solveOverHttp({ url }, request, timeLimitMs) {
  return post(
    `${url}/v1/solve`,
    JSON.stringify({ ...request, options: { ...request.options, timeLimitMs } }),
    'application/json',
  );
}

const BARE_FASTIFY = `
  const app = require('fastify')().post('/v1/solve', async ({ body }) => ({ count: body.items.length }));
  app.listen({ host: '127.0.0.1', port: 0 }).then(console.log);`;

/** A route that parses its body and solves nothing. No service over HTTP can be much faster. */
export async function startBareRoute() {
  const bare = launch(process.execPath, ['--eval', BARE_FASTIFY], { cwd: ROOT });
  return { url: await until(() => bare.stdout.trim()), stop: () => bare.stop() };
}
