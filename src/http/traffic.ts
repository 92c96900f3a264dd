import type { IncomingMessage, ServerResponse } from 'node:http';
import { createGunzip } from 'node:zlib';
import { SMALL_BODY_BYTES } from '../pool/task.js';
import type { Settings } from '../service/settings.js';
import { KnapgraphError, tooMany } from '../support/errors.js';

/** Room that only small bodies may use, so that a large one cannot shut them out. */
const RESERVE_BYTES = 32 * 2 ** 20;
/** Of a buffer whose body has no known length. The smaller ones before it are garbage, and this keeps them small. */
const GROWTH = 8;
const LINGER_MS = 2000;
const SILENCE_MS = 200;

/** Counts the bytes of bodies on their way in and out, and bounds them in number and in time. */
export class Traffic {
  private heldBytes = 0;

  constructor(private readonly settings: Settings) {}

  /** To be called before fetching an answer of unknown size. */
  demandRoom(): void {
    const refusal = this.refusalOf(0, 0);
    if (refusal) throw refusal;
  }

  /** Counts a large answer until it has left, and drops a reader who is too slow for it. */
  escort(response: ServerResponse, bytes: number): void {
    if (bytes <= SMALL_BODY_BYTES || response.destroyed) return;
    this.heldBytes += bytes;
    const timer = setTimeout(() => response.destroy(), this.settings.transferTimeoutMs);
    response.once('close', () => {
      this.heldBytes -= bytes;
      clearTimeout(timer);
    });
  }

  private refusalOf(bytes: number, bodyBytes: number): KnapgraphError | undefined {
    const { maxBodyBytes } = this.settings.requestLimits;
    if (bodyBytes > maxBodyBytes) return tooMany('bytes', maxBodyBytes, 'KNAPGRAPH_MAX_BODY_BYTES');
    const room = this.settings.maxQueuedBytes + (bodyBytes <= SMALL_BODY_BYTES ? RESERVE_BYTES : 0);
    if (this.heldBytes + bytes <= room) return undefined;
    return new KnapgraphError('overloaded', 'The queue holds as many bytes as it may. Try again shortly.');
  }

  /** Reads a body into a buffer of its own. Its bytes count from their arrival until the response has closed, and as they unpack. */
  receive(request: IncomingMessage, response: ServerResponse, isCompressed: boolean): Promise<Uint8Array> {
    const announced = Number(request.headers['content-length'] ?? 0);
    const refusal = this.refusalOf(announced, announced);
    if (refusal) throw refusal;
    if (request.destroyed) throw brokenOff();
    const { transferTimeoutMs, requestLimits } = this.settings;
    const unpacker = isCompressed ? request.pipe(createGunzip({ chunkSize: 1 << 18 })) : undefined;
    const source = unpacker ?? request;
    const expected = isCompressed ? 0 : announced;
    let body = Buffer.allocUnsafeSlow(0);
    let length = 0;
    response.once('close', () => (this.heldBytes -= length));

    return new Promise((resolve, reject) => {
      const end = (error?: Error): void => {
        clearTimeout(timer);
        source.off('data', take).off('end', end);
        request.off('close', breakOff);
        if (unpacker) request.unpipe(unpacker.destroy()).resume();
        if (error) reject(error);
        else resolve(body.subarray(0, length));
      };
      const take = (chunk: Buffer): void => {
        const refusal = response.destroyed
          ? brokenOff()
          : this.refusalOf(chunk.length, Math.max(expected, length + chunk.length));
        if (refusal) return end(refusal);
        if (length + chunk.length > body.length) {
          // Pages that are never written take no memory, so announcing a large body pins nothing.
          const larger = Buffer.allocUnsafeSlow(
            expected || Math.min(requestLimits.maxBodyBytes, GROWTH * length + chunk.length),
          );
          body.copy(larger, 0, 0, length);
          body = larger;
        }
        length += chunk.copy(body, length);
        this.heldBytes += chunk.length;
      };
      const breakOff = (): void => void (request.readableEnded || end(brokenOff()));
      const timer = setTimeout(() => end(tooSlow(transferTimeoutMs)), transferTimeoutMs);
      source.on('data', take).on('end', end);
      request.on('close', breakOff);
      unpacker?.on('error', () => end(notGzip()));
    });
  }
}

export function tooSlow(limitMs: number): KnapgraphError {
  return new KnapgraphError(
    'upload-too-slow',
    `The body took over ${limitMs} ms to arrive. Send it faster, or raise KNAPGRAPH_TRANSFER_TIMEOUT_MS.`,
  );
}

function notGzip(): KnapgraphError {
  return new KnapgraphError(
    'malformed-request',
    'The body is no whole gzip stream. Compress it again, or leave out Content-Encoding.',
  );
}

function brokenOff(): KnapgraphError {
  return new KnapgraphError('malformed-request', 'The connection closed before the body had arrived. Send it again.');
}

/** Reads on for a moment after a refusal. A client that is cut off while it sends would see a reset, not the reason. */
export function discard(request: IncomingMessage): Promise<void> {
  if (request.complete || request.destroyed) return Promise.resolve();
  return new Promise((resolve) => {
    const stop = (): void => {
      timers.forEach(clearTimeout);
      request.off('data', refresh);
      resolve();
    };
    const timers = [setTimeout(stop, SILENCE_MS), setTimeout(stop, LINGER_MS)];
    const refresh = (): void => void timers[0].refresh();
    request.on('data', refresh).once('end', stop);
  });
}
