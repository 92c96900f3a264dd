import { fork } from 'node:child_process';
import { once } from 'node:events';
import { generate } from '../test/support/instances.js';
import { programsOf } from './program.js';

export const WARM_UPS = [1, 2, 3, 4, 5, 6].map((seed) =>
  generate({ shape: ['tree', 'cograph', 'msp'][seed % 3], count: 500, seed }),
);

/** What a solver reports, as a whole number. With no selection, which some write as 10²⁰, it is −∞. */
export const profitOf = (reported) => (Math.abs(reported ?? NaN) < 1e19 ? Math.round(reported) : -Infinity);

/** A peer's best answer, of those to each form of the request: the quickest proof, or else the most profit. */
export async function askPeer(peer, request, limitMs) {
  const answers = [];
  for (const program of programsOf(request)) answers.push(await peer.solve(program, limitMs));
  return answers.sort((a, b) => b.isProven - a.isProven || (a.isProven ? a.ms - b.ms : b.profit - a.profit))[0];
}

/** A general solver, warm. One that crashes, or runs far past its limit, counts as having found nothing. */
export class Peer {
  constructor(name) {
    this.name = name;
    this.title = `${name} (Wasm)`;
  }

  async solve(program, limitMs) {
    if (!this.child) {
      this.child = fork(new URL('peer-process.js', import.meta.url), [this.name], {
        stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      });
      this.crash = once(this.child, 'exit').then(() => []);
      await once(this.child, 'message');
      for (const warmUp of WARM_UPS) await this.ask(programsOf(warmUp)[0], 2000);
    }
    const { ms, isProven, profit } = await this.ask(program, limitMs);
    return {
      ms: Math.min(ms, limitMs),
      isProven: isProven && ms <= limitMs,
      profit: profitOf(profit),
    };
  }

  async ask(program, limitMs) {
    this.child.send({ program, seconds: limitMs / 1000 });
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
