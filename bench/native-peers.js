// SCIP and CP-SAT in their native builds. Like HiGHS, each is charged the time that it reports itself.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../test/support/processes.js';
import { launchPeer } from './launcher.js';
import { Peer, profitOf } from './peer.js';
import { asText } from './program.js';

const timeoutFor = (limitMs) => 2 * limitMs + 10_000;

function nativeOr(variable, name, solve) {
  const [path, cwd] = [process.env[variable], scratchFolder()];
  if (path)
    return { title: `${name} (native)`, solve: (program, limitMs) => solve(path, cwd, program, limitMs), stop() {} };
  console.log(`${variable} is not set, so ${name} is the WebAssembly build, which is slower than a native one.\n`);
  return new Peer(name);
}

export const startScip = () =>
  nativeOr('SCIP_PATH', 'SCIP', async (path, cwd, program, limitMs) => {
    writeFileSync(join(cwd, 'program.lp'), asText(program));
    const commands = `read program.lp set limits time ${limitMs / 1000} set limits gap ${program.gap} optimize quit`;
    const { stdout } = await launchPeer(path, ['-c', commands], { cwd, timeout: timeoutFor(limitMs) });
    const reported = (name) => new RegExp(`^${name}.*?: (.*)`, 'm').exec(stdout)?.[1];
    const ms = Math.min(limitMs, 1000 * Number(reported('Solving Time') ?? Infinity) || 5);
    const profit = profitOf(Number.parseFloat(reported('Primal Bound')));
    return { ms, isProven: /^problem is solved|gap limit/.test(reported('SCIP Status')) && ms < limitMs, profit };
  });

export const startCpSat = () =>
  nativeOr('CPSAT_PYTHON', 'CP-SAT', async (path, cwd, program, limitMs) => {
    const script = fileURLToPath(new URL('cp-sat.py', import.meta.url));
    const input = JSON.stringify({ ...program, seconds: limitMs / 1000 });
    const { stdout } = await launchPeer(path, [script], { cwd, input, timeout: timeoutFor(limitMs) });
    const { ms, isProven, profit } = stdout ? JSON.parse(stdout) : { ms: limitMs };
    return { ms: Math.min(limitMs, ms), isProven: Boolean(isProven) && ms < limitMs, profit: profitOf(profit) };
  });
