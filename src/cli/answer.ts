import { createReadStream, statSync, writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import type { ReadAnswer, SolveAnswer, VerifyAnswer } from '../generated/types.js';
import { isWorkbook, type Upload } from '../input/upload.js';
import { readLimits } from '../service/settings.js';
import { KnapgraphError, quote, tooMany } from '../support/errors.js';
import { UsageError, type Question } from './arguments.js';
import { compute } from './compute.js';
import { EXIT_CODES } from './help.js';
import { printable, remarks, report } from './report.js';

/** Answers one question about a file, and returns the exit code. */
export async function answer({ command, file, linksFile, parameters, json, output }: Question): Promise<number> {
  const limits = readLimits(process.env);
  const overwritten = [file, linksFile].find(
    (input) => input !== undefined && output && isSameFile(input, output.file),
  );
  if (overwritten)
    throw new UsageError(`--output would overwrite the input, ${quote(overwritten)}. Choose another name.`);
  const body = await readInput(file, limits.maxBodyBytes);
  const links = linksFile === undefined ? undefined : await readInput(linksFile, limits.maxBodyBytes);
  const upload = { body, format: formatOf(file, body), parameters, links };
  const result = await compute({
    operation: command,
    upload,
    limits,
    output: output?.format,
    wantsLabels: !json,
  }).catch((error: unknown) => {
    if (json && error instanceof KnapgraphError) process.stdout.write(`${JSON.stringify(error)}\n`);
    throw error;
  });

  const parsed = JSON.parse(result.json) as Partial<SolveAnswer & VerifyAnswer & ReadAnswer>;
  if (parsed.problem && !json) throw KnapgraphError.from(parsed.problem);
  if (command !== 'export') process.stdout.write(`${json ? result.json : report(command, parsed, result)}\n`);
  else if (!output) process.stdout.write(result.document!);
  if (!json)
    process.stderr.write(
      remarks(parsed)
        .map((line) => `${printable(line)}\n`)
        .join(''),
    );
  try {
    if (output) writeFileSync(output.file, result.document ?? `${result.json}\n`);
  } catch (error) {
    throw fileError('write', output!.file, error);
  }
  if (parsed.problem) return EXIT_CODES.badInput;
  if (
    [parsed.stoppedBy, parsed.alternativesStoppedBy, parsed.flipsStoppedBy, parsed.marginsStoppedBy].includes('cancel')
  )
    return EXIT_CODES.interrupted;
  if (parsed.status === 'infeasible' || parsed.feasible === false) return EXIT_CODES.infeasible;
  return parsed.status === 'unknown' ? EXIT_CODES.unknown : EXIT_CODES.answered;
}

function isSameFile(...files: [string, string]): boolean {
  try {
    const [first, second] = files.map((file) => statSync(file));
    return first.dev === second.dev && first.ino === second.ino;
  } catch {
    return false;
  }
}

function fileError(action: string, file: string, error: unknown): UsageError {
  return new UsageError(`Cannot ${action} ${quote(file)}: ${(error as Error).message.split(',')[0]}. Check the path.`);
}

async function readInput(file: string | undefined, maxBytes: number): Promise<Buffer> {
  if (file === undefined && process.stdin.isTTY)
    throw new UsageError('There is no input. Name a file, or pipe one in.');
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of (file === undefined ? process.stdin : createReadStream(file)) as AsyncIterable<Buffer>) {
      if ((length += chunk.length) > maxBytes) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError('read', file ?? '-', error);
  }
  if (length > maxBytes) throw tooMany('bytes', maxBytes, 'KNAPGRAPH_MAX_BODY_BYTES');
  return Buffer.concat(chunks);
}

/** By the extension, or else by the first character in any encoding. */
function formatOf(file: string | undefined, body: Buffer): Upload['format'] {
  const extension = extname(file ?? '').toLowerCase();
  if (isWorkbook(body) || extension === '.csv' || extension === '.tsv') return 'csv';
  return extension === '.json' || /^[^!-~]*[{[]/.test(body.toString('latin1', 0, 1024)) ? 'json' : 'csv';
}
