import { fork } from 'node:child_process';
import { once } from 'node:events';
import { generate } from '../test/support/instances.js';

export const WARM_UPS = [1, 2, 3, 4, 5, 6].map((seed) =>
  generate({ shape: ['tree', 'cograph', 'msp'][seed % 3], count: 500, seed }),
);

/** A general solver, warm. One that crashes, or runs far past its limit, counts as having found nothing. */
export class Peer {
  constructor(name) {
    this.name = name;
    this.title = `${name} (Wasm)`;
  }

  async solve(request, limitMs) {
    if (!this.child) {
      this.child = fork(new URL('peer-process.js', import.meta.url), [this.name], {
        stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      });
      this.crash = once(this.child, 'exit').then(() => []);
      await once(this.child, 'message');
      for (const warmUp of WARM_UPS) await this.ask(warmUp, 2000);
    }
    const { ms, isProven, profit } = await this.ask(request, limitMs);
    return {
      ms: Math.min(ms, limitMs),
      isProven: isProven && ms <= limitMs,
      profit: Number.isFinite(profit) ? Math.round(profit) : 0,
    };
  }

  async ask(request, limitMs) {
    this.child.send({ request, seconds: limitMs / 1000 });
    const signal = AbortSignal.timeout(2 * limitMs + 10_000);
    const [answer] = await Promise.race([once(this.child, 'message', { signal }), this.crash]).catch(() => []);
    if (!answer) this.stop();
    return answer ?? { ms: limitMs, isProven: false };
  }

  stop() {
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }
}
