import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../test/support/processes.js';
import { launchPeer } from './launcher.js';
import { Peer, profitOf } from './peer.js';
import { asText } from './program.js';

/** HiGHS from the executable that HIGHS_PATH names, or else its WebAssembly build. */
export function startHighs() {
  if (process.env.HIGHS_PATH) return new NativeHighs(process.env.HIGHS_PATH);
  console.log('HIGHS_PATH is not set, so HiGHS is the WebAssembly build, which is slower than a native one.\n');
  return new Peer('HiGHS');
}

/** It runs on one thread to the program's gap, and is charged the time that it reports itself, so starting it is free. */
class NativeHighs {
  title = 'HiGHS (native)';
  folder = scratchFolder();

  constructor(path) {
    this.path = path;
  }

  async solve(program, limitMs) {
    writeFileSync(join(this.folder, 'program.lp'), asText(program));
    writeFileSync(
      join(this.folder, 'options'),
      `threads = 1\nmip_rel_gap = ${program.gap}\ntime_limit = ${limitMs / 1000}\n`,
    );
    const words = ['--options_file', 'options', 'program.lp'];
    const { stdout } = await launchPeer(this.path, words, {
      cwd: this.folder,
      timeout: 2 * limitMs + 10_000,
    });
    const reported = (name) => new RegExp(`^ +${name} +(\\S+)`, 'm').exec(stdout)?.[1];
    // It reports hundredths of a second, and a geometric mean cannot take a zero.
    const ms = Math.min(limitMs, 1000 * Number(reported('Timing') ?? Infinity) || 5);
    const profit = profitOf(Number(reported('Primal bound')));
    return { ms, isProven: /^(Optimal|Infeasible)$/.test(reported('Status')) && ms < limitMs, profit };
  }

  stop() {}
}
