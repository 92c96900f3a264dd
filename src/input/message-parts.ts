// Messages mark a name with backticks, and put what they quote of the input in quotation marks. This takes those apart.
import type { MessageParts } from '../generated/types.js';
import { choicesOf } from './parameters.js';

const MARKED = /`(\w+)`(?: to ([\w-]+))?|("(?:[^"\\]|\\.)*")|“([^”]*)”/g;

/** Linear. */
export function partsOf(message: string): MessageParts {
  const parts: MessageParts = [];
  let end = 0;
  for (const { 0: whole, 1: name, 2: word, 3: quoted, 4: sentence, index } of message.matchAll(MARKED)) {
    parts.push({ kind: 'words', text: message.slice(end, index) });
    end = index + whole.length;
    if (name === undefined) parts.push({ kind: 'quote', text: sentence ?? unquoted(quoted) });
    else parts.push({ kind: 'name', text: name });
    if (word === undefined) continue;
    parts.push(
      { kind: 'words', text: ' to ' },
      { kind: choicesOf(name)?.includes(word) ? 'choice' : 'words', text: word },
    );
  }
  return [...parts, { kind: 'words', text: message.slice(end) } as const].filter(
    ({ kind, text }) => text || kind === 'quote',
  );
}

function unquoted(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(["\\nrt])/g, (_, sign: string) => (/[nrt]/.test(sign) ? ' ' : sign));
}
