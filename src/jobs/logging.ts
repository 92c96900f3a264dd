// Where there are no API keys, a job's id is all that protects it. So no id goes into a log.
import { createHash } from 'node:crypto';

/** What logs call a job. Whoever has its id can work this out, but not the other way round. */
export function tagOf(id: string): string {
  return createHash('sha256').update(id).digest('hex').slice(0, 12);
}

export function withoutIds(text: string): string {
  return text.replace(/[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/g, tagOf);
}
