// Runs native peers from a process of its own. Starting a program forks, after which the parent's first write to each page
// of its memory is a fault. In the process that measures, that would be charged to the next solve.
import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

const SELF = fileURLToPath(import.meta.url);
let child;

/** The program's `stdout` and exit `status`. The options are those of `spawnSync`. */
export async function launchPeer(path, words, options) {
  (child ??= fork(SELF)).send([
    path,
    words,
    { ...options, timeout: options.timeout && Math.ceil(options.timeout), encoding: 'utf8' },
  ]);
  const [{ failure, ...outcome }] = await once(child, 'message');
  if (failure) throw new Error(`${path} could not be run: ${failure}`);
  return outcome;
}

if (process.argv[1] === SELF) {
  process.on('message', (call) => {
    const { stdout, status, error } = spawnSync(...call);
    process.send({ stdout, status, failure: error?.code === 'ETIMEDOUT' ? undefined : error?.message });
  });
}
