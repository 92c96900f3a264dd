#!/usr/bin/env node
import { version } from '../generated/version.js';
import { SettingError } from '../service/variables.js';
import { KnapgraphError } from '../support/errors.js';
import { inFlags, parseCommandLine, UsageError } from './arguments.js';
import { EXIT_CODES, HELP } from './help.js';
import { printable } from './report.js';

async function main(): Promise<number> {
  const line = parseCommandLine(process.argv.slice(2));
  switch (line.command) {
    case 'help':
    case 'version':
      process.stdout.write(line.command === 'help' ? HELP : `${version}\n`);
      return EXIT_CODES.answered;
    case 'serve':
    case 'worker':
      await (await import('./serve.js')).serve(line.command === 'serve' ? 'api' : 'worker');
      return EXIT_CODES.answered;
    default:
      return (await import('./answer.js')).answer(line);
  }
}

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  process.exitCode = await main();
} catch (error) {
  if (!(error instanceof KnapgraphError || error instanceof UsageError || error instanceof SettingError)) throw error;
  process.stderr.write(`knapgraph: ${inFlags(error.message).split('\n').map(printable).join('\n  ')}\n`);
  process.exitCode = EXIT_CODES.badInput;
}
