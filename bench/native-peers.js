// SCIP and CP-SAT in their native builds. Like HiGHS, each is charged the time that it reports itself.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../test/support/processes.js';
import { launchPeer } from './launcher.js';
import { Peer } from './peer.js';
import { asText, programOf } from './program.js';

const timeoutFor = (limitMs) => 2 * limitMs + 10_000;

function nativeOr(variable, name, solve) {
  const [path, cwd] = [process.env[variable], scratchFolder()];
  if (path)
    return { title: `${name} (native)`, solve: (request, limitMs) => solve(path, cwd, request, limitMs), stop() {} };
  console.log(`${variable} is not set, so ${name} is the WebAssembly build, which is slower than a native one.\n`);
  return new Peer(name);
}

export const startScip = () =>
  nativeOr('SCIP_PATH', 'SCIP', async (path, cwd, request, limitMs) => {
    writeFileSync(join(cwd, 'program.lp'), asText(programOf(request)));
    const commands = `read program.lp set limits time ${limitMs / 1000} set limits gap ${request.options?.epsilon ?? 0} optimize quit`;
    const { stdout } = await launchPeer(path, ['-c', commands], { cwd, timeout: timeoutFor(limitMs) });
    const reported = (name) => new RegExp(`^${name}.*?: (.*)`, 'm').exec(stdout)?.[1];
    const ms = Math.min(limitMs, 1000 * Number(reported('Solving Time') ?? Infinity) || 5);
    const profit = Math.max(0, Math.round(Number.parseFloat(reported('Primal Bound'))) || 0);
    return { ms, isProven: /^problem is solved|gap limit/.test(reported('SCIP Status')) && ms < limitMs, profit };
  });

export const startCpSat = () =>
  nativeOr('CPSAT_PYTHON', 'CP-SAT', async (path, cwd, request, limitMs) => {
    const script = fileURLToPath(new URL('cp-sat.py', import.meta.url));
    const input = JSON.stringify({
      ...programOf(request),
      seconds: limitMs / 1000,
      gap: request.options?.epsilon ?? 0,
    });
    const { stdout } = await launchPeer(path, [script], { cwd, input, timeout: timeoutFor(limitMs) });
    const { ms, isProven, profit } = stdout ? JSON.parse(stdout) : { ms: limitMs, profit: 0 };
    return { ms: Math.min(limitMs, ms), isProven: Boolean(isProven) && ms < limitMs, profit };
  });
