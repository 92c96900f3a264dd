// The service's messages in the words of the page.
import { CHOICES, controlFor, TITLES } from './titles.js';

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|“[^”]*”`;

/** The service's phrases, and what the page says for them. */
const PHRASES: Record<string, string> = {
  'give words their numbers with `SWITCH`': 'use “Numbers for words”',
  'Give it one with `SWITCH`': 'Use “Numbers for words”',
  '`SWITCH` does not list': 'There is no number for',
  'Add it there, or give the formula a default': 'Add it under “Numbers for words”',
  'Set `periods` or `period`': 'Set “Periods”',
  ' under the all-neighbors constraint': '',
  ' under the one-neighbor constraint': '',
  ' under the connected constraint': '',
  'to connected': `to “${CHOICES.connected}”`,
  'No selection': 'No plan',
  'is included': 'must be in',
  'is excluded': 'must be out',
  'The included items': 'The items that must be in',
  'to true': `to ${CHOICES.true}`,
  'to false': `to ${CHOICES.false}`,
  'to one-neighbor': `to “${CHOICES['one-neighbor']}”`,
  'profit column': 'value column',
  'each profit': 'each value',
};
const PARTS = new RegExp(
  String.raw`the parameter "(\w+)"|${QUOTED}|(${Object.keys(PHRASES).join('|')})|\x60(\w+)\x60`,
  'g',
);

/** A message with each parameter under the title that its control has. What it quotes is the user's, and stays. */
export function inPlainWords(message: string): string {
  return message.replace(PARTS, (whole, named?: string, phrase?: string, marked?: string) => {
    const control = controlFor(named ?? marked ?? '');
    if (whole.startsWith('"')) return `“${whole.slice(1, -1).replace(/\\(["\\])/g, '$1')}”`;
    return phrase ? PHRASES[phrase] : control ? `“${TITLES[control]}”` : (marked ?? whole);
  });
}
