// A plan as a file, and as a link. Both hold the JSON of schemas/page/saved-plan.json.
import { validators } from '../../src/generated/saved-plan-validator.js';
import { Complaint, FORMAT, planOf, VERSION, type SavedPlan } from './plan.js';
import { fromBase64, sourceOf, toBase64 } from './source.js';

export const SAVED_ENDING = '.knapgraph.json';
const LARGEST_FILE_BYTES = 128 << 20;
const LINK_START = '#plan=';
/** Mail and chat programs cut off longer ones. */
const LONGEST_LINK = 30_000;
const LARGEST_UNPACKED_BYTES = 4 << 20;

/** `what` is the file, the link or the store that `data` came from. Format 2 has only added optional fields to format 1. */
export function checkedPlan(data: unknown, what: string): SavedPlan {
  const { format, version } = (data ?? {}) as { format?: unknown; version?: unknown };
  if (format === FORMAT && typeof version === 'number' && version > VERSION)
    throw new Complaint(
      `${what} is from a newer knapgraph, in format ${version}. Open it there, or update this service.`,
    );
  const plan = (version === 1 ? { ...(data as object), version: VERSION } : data) as SavedPlan;
  if (!validators.SavedPlan(plan)) throw damaged(what);
  if (plan.source.type !== 'cells' && plan.source.base64.length % 4 !== 0) throw damaged(what);
  return plan;
}

function damaged(what: string): Complaint {
  return new Complaint(`${what} is damaged or cut off, and was not opened. Save or share the plan again.`);
}

function parsedPlan(bytes: Uint8Array, what: string): SavedPlan {
  try {
    return checkedPlan(JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes)), what);
  } catch (error) {
    throw error instanceof Complaint ? error : damaged(what);
  }
}

/** A saved plan as it is, and a table or a request as a new plan. */
export async function planInFile(file: File): Promise<SavedPlan> {
  if (file.size > LARGEST_FILE_BYTES)
    throw new Complaint(
      `“${file.name}” is past the page's limit of ${LARGEST_FILE_BYTES >> 20} MiB. Use the command or the API.`,
    );
  const bytes = new Uint8Array(
    await file.arrayBuffer().catch(() => {
      throw new Complaint(`“${file.name}” could not be opened. Choose a file, not a folder.`);
    }),
  );
  const source = sourceOf(file.name, bytes);
  const wasSaved =
    file.name.endsWith(SAVED_ENDING) ||
    (source.type === 'json' && new RegExp(`"format"\\s*:\\s*"${FORMAT}"`).test(new TextDecoder().decode(bytes)));
  return wasSaved ? parsedPlan(bytes, `“${file.name}”`) : planOf(source);
}

/** The part of a link that no server gets: the JSON, deflated, in base64url. Undefined if the plan is too large for one. */
export async function fragmentOf(plan: SavedPlan): Promise<string | undefined> {
  const json = new Blob([JSON.stringify(plan)]);
  if (json.size > LARGEST_UNPACKED_BYTES) return undefined;
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer();
  const text = toBase64(new Uint8Array(packed)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return text.length > LONGEST_LINK ? undefined : LINK_START + text;
}

export function holdsPlan(fragment: string): boolean {
  return fragment.startsWith(LINK_START);
}

export async function planInFragment(fragment: string): Promise<SavedPlan> {
  const tooLarge = new Complaint(
    'The link holds more than a shared plan may, and was not opened. Ask for the plan as a file.',
  );
  const text = fragment.slice(LINK_START.length);
  if (text.length > LONGEST_LINK) throw tooLarge;
  let size = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform: (chunk, output) =>
      (size += chunk.length) > LARGEST_UNPACKED_BYTES ? output.error() : output.enqueue(chunk),
  });
  try {
    const packed = new Blob([fromBase64(text.replaceAll('-', '+').replaceAll('_', '/'))]).stream();
    const unpacked = new Response(packed.pipeThrough(new DecompressionStream('deflate')).pipeThrough(counter));
    return parsedPlan(new Uint8Array(await unpacked.arrayBuffer()), 'The link');
  } catch (error) {
    throw error instanceof Complaint ? error : size > LARGEST_UNPACKED_BYTES ? tooLarge : damaged('The link');
  }
}
