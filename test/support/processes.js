// Real processes on loopback, for the tests and the benchmarks.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const MAIN = join(ROOT, 'dist/cli/main.js');

/** The test's own environment, less tap's loaders and any settings of the developer's. */
export const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(NODE_OPTIONS$|KNAPGRAPH_|_?TAP|HOST$|PORT$)/.test(name)),
);

const children = new Set();
const folders = [];
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'knapgraph-')));
  return folders.at(-1);
}

/** Resolves to the first truthy value of `probe`. */
export async function until(probe, patienceMs = 60_000) {
  for (const end = Date.now() + patienceMs; Date.now() < end; await sleep(15)) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`Waited in vain for ${probe}`);
}

export function launch(command, words, { env, cwd } = {}) {
  const child = spawn(command, words, { cwd, env: { ...ENVIRONMENT, ...env } });
  const launched = { child, stdout: '', stderr: '', ended: once(child, 'close').then(([code]) => code) };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (launched[name] += text));
  children.add(child);
  launched.stop = (signal = 'SIGKILL') => (child.kill(signal), launched.ended);
  return launched;
}

export async function run(command, words, { input, ...options } = {}) {
  const launched = launch(command, words, options);
  launched.child.stdin.on('error', () => {}).end(input);
  const code = await launched.ended;
  return { code, stdout: launched.stdout, stderr: launched.stderr };
}

export const knapgraph = (words, options) => run(process.execPath, [MAIN, ...words], options);

/** Starts `knapgraph serve` or `knapgraph worker` on a free port, with no warm-up. */
export async function startService(env = {}, { command = 'serve', main = MAIN } = {}) {
  const service = launch(process.execPath, [main, command], {
    env: { PORT: 0, KNAPGRAPH_THREADS: 2, KNAPGRAPH_WARM_UP_MS: 0, ...env },
  });
  await until(() => {
    if (service.child.exitCode !== null) throw new Error(service.stderr);
    return service.stdout.includes('"Ready"');
  });
  service.url = /Listening at ([^"]+)/.exec(service.stdout)?.[1];
  service.call = async (method, path, body, headers, signal) => {
    const sent =
      body === undefined || typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body);
    const type = sent === undefined ? {} : { 'content-type': 'application/json' };
    const response = await fetch(service.url + path, { method, body: sent, headers: { ...type, ...headers }, signal });
    const bytes = Buffer.from(await response.arrayBuffer());
    const isJson = /json/.test(response.headers.get('content-type'));
    return {
      status: response.status,
      headers: Object.fromEntries(response.headers),
      bytes,
      body: isJson ? JSON.parse(bytes) : `${bytes}`,
    };
  };
  service.post = (path, ...rest) => service.call('POST', path, ...rest);
  service.get = (path, headers) => service.call('GET', path, undefined, headers);
  service.metric = async (name) =>
    Number(new RegExp(`^knapgraph_${name} (.*)`, 'm').exec((await service.get('/metrics')).body)[1]);
  return service;
}

/** The path of a program. Without it a test is skipped, which in CI is an error. */
export function findProgram(...names) {
  const found = names
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
  if (!found && process.env.KNAPGRAPH_FORBID_SKIPS)
    throw new Error(`${names[0]} is missing, and tests may not be skipped here`);
  return found;
}

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** A Redis of our own, which keeps its data across `stop` and `start`. */
export async function startRedis(password = 'hunter2') {
  const port = await freePort();
  const words = [
    '--port',
    port,
    '--bind',
    '127.0.0.1',
    '--dir',
    scratchFolder(),
    '--appendonly',
    'yes',
    '--save',
    '',
    '--requirepass',
    password,
  ];
  let server;
  const redis = {
    url: `redis://:${password}@127.0.0.1:${port}`,
    stop: () => server.stop(),
    port,
    signal: (name) => server.child.kill(name),
    async start() {
      server = launch('redis-server', words);
      await until(() => server.stdout.includes('Ready to accept'));
    },
  };
  await redis.start();
  return redis;
}
