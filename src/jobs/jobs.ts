import { createHash, randomUUID, subtle } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Upload } from '../input/upload.js';
import { asBuffer } from '../support/arrays.js';
import { now } from '../support/clock.js';
import { KnapgraphError } from '../support/errors.js';
import { isFinal, type JobStore, type StoredJob, type Submission } from './store.js';

const CANCEL_PATIENCE_MS = 3000;
const CANCEL_POLL_MS = 20;
/** A form that has been checked has fewer parts than this. */
const MOST_PIECES = 8;

/** What callers do with jobs. Each sees only the jobs of its `owner`. */
export class Jobs {
  constructor(private readonly store: JobStore) {}

  /** The upload must have been checked. */
  async submit(submission: Omit<Submission, 'id' | 'idempotency'>, idempotencyKey?: string): Promise<StoredJob> {
    const { owner, upload, kind } = submission;
    const idempotency = idempotencyKey
      ? {
          key: digest(owner, idempotencyKey),
          fingerprint: (await fingerprintOf(upload)) + (kind === 'solve' ? '' : kind),
        }
      : undefined;
    const fresh = randomUUID();
    const { id, fingerprint, createdAt } = await this.store.add({ ...submission, id: fresh, idempotency });
    if (id === fresh) return { id, owner, kind, createdAt, state: 'queued', progress: {} };
    if (fingerprint === idempotency?.fingerprint) return this.read(owner, id);
    throw new KnapgraphError(
      'idempotency-conflict',
      'This Idempotency-Key came with another request before. Use a new key for a new job.',
    );
  }

  async read(owner: string, id: string): Promise<StoredJob> {
    const job = await this.store.read(id);
    if (job?.owner === owner) return job;
    throw noSuchJob();
  }

  /** As JSON. Of a job that has ended, it is the result. */
  async best(owner: string, id: string): Promise<string | undefined> {
    const best = await this.store.readBest(id);
    return (await this.read(owner, id)).result ?? best;
  }

  /** Gives the job as it has ended. */
  async forget(owner: string, id: string): Promise<StoredJob> {
    const job = await this.cancel(owner, id);
    await this.store.forget(id);
    return job;
  }

  /** Waits a little for the worker's best answer, and then cancels without it. */
  async cancel(owner: string, id: string): Promise<StoredJob> {
    const patience = now() + CANCEL_PATIENCE_MS;
    for (;;) {
      const job = await this.read(owner, id);
      if (isFinal(job)) return job;
      await this.store.cancel(id, now() > patience);
      await sleep(CANCEL_POLL_MS);
    }
  }
}

export function noSuchJob(): KnapgraphError {
  return new KnapgraphError('not-found', 'There is no such job, or it has expired. Check the id and the API key.');
}

/** The job as the API gives it. */
export function jobJson({
  id,
  state,
  kind,
  createdAt,
  startedAt,
  endedAt,
  progress,
  result,
  error,
}: StoredJob): string {
  const known = JSON.stringify({ id, state, kind, createdAt, startedAt, endedAt, progress }).slice(0, -1);
  return `${known}${result ? `,"result":${result}` : ''}${error ? `,"error":${error}` : ''}}`;
}

function digest(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}

/** A client chooses a new boundary each time that it sends a form, so that does not count. */
async function fingerprintOf({ body, format, parameters: { boundary, ...parameters } }: Upload): Promise<string> {
  const pieces = format === 'form' ? piecesBetween(asBuffer(body), `--${boundary as string}`) : [body];
  const digests = await Promise.all(pieces.map((piece) => subtle.digest('SHA-256', piece)));
  return digest(
    digests.map((own) => Buffer.from(own).toString('hex')).join(),
    format,
    Object.entries(parameters).sort(),
  );
}

function piecesBetween(body: Buffer, delimiter: string): Buffer[] {
  const pieces: Buffer[] = [];
  let start = 0;
  for (
    let end;
    pieces.length < MOST_PIECES && (end = body.indexOf(delimiter, start)) >= 0;
    start = end + delimiter.length
  )
    pieces.push(body.subarray(start, end));
  return [...pieces, body.subarray(start)];
}
