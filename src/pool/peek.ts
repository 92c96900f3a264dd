import { DEFAULT_TIME_LIMIT_MS } from '../instance/instance.js';
import { asBuffer } from '../support/arrays.js';
import type { Task } from './task.js';

const FIELD = '"timeLimitMs"';

/** The time limit of a task that has not been parsed, by a search of its bytes. It only says how long the task may wait. */
export function peekTimeLimit({ upload: { body, format, parameters }, limits }: Task): number {
  const inForm = format === 'form' ? findParameter(asBuffer(body)) : undefined;
  const given = Number(parameters.timeLimitMs ?? inForm ?? (format === 'csv' ? NaN : findField(asBuffer(body))));
  return Math.min(given > 0 ? given : DEFAULT_TIME_LIMIT_MS, limits.maxTimeLimitMs);
}

function findParameter(body: Buffer): string | undefined {
  const at = body.lastIndexOf('timeLimitMs=');
  return at < 0 ? undefined : /=([\d.]+)/.exec(body.toString('latin1', at, at + 40))?.[1];
}

function findField(body: Buffer): string | undefined {
  const isWide = body.subarray(0, 8).includes(0);
  const field = Buffer.from(isWide ? [...FIELD].join('\0') : FIELD);
  for (let at = body.indexOf(field), tries = 0; at >= 0 && tries < 8; at = body.indexOf(field, at + 1), tries++) {
    const after = body.toString('latin1', at + field.length, at + field.length + 200).replaceAll('\0', '');
    const number = /^\s*:\s*([\d.e+-]+)/i.exec(after);
    if (number) return number[1];
  }
  return undefined;
}
