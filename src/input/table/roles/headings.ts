// From a heading to the roles that it may stand for.
import { narrowed } from '../../../support/words.js';
import { scaleNamedBy } from '../values/notation.js';
import { HEADINGS, QUALIFIERS, THINGS, type Role } from '../vocabulary.js';

export const LONGEST_HEADING = 200;

/** How well a heading fits a role. The lowest rank gets it. */
export const RANKS = { named: 0, first: 1, wrappedFirst: 2, second: 3, last: 4, respelled: 6, none: Infinity };

/** A heading without its letter case and spacing. */
export function normalize(heading: string): string {
  return heading
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_\u200b-]/g, '');
}

/** The same without accents, which people and encodings often drop. */
function simplify(heading: string): string {
  return normalize(narrowed(heading))
    .replace(/ß/g, 'ss')
    .normalize('NFD')
    .replace(/[\u0300-\u036f.:?*]/g, '');
}

/** What tells repeated columns apart: `needs 2`, `Predecessor #2`, and a data frame's `needs.1`. */
export function withoutNumber(heading: string): string {
  return heading.replace(/(?<=[^\d\s#._(-])[\s#._(-]{0,3}\d{1,3}\)?$/, '');
}

/** The words of a heading, also where a program wrote them, as in `estHours` and `cost_k_usd`. */
export function wordsIn(heading: string): string[] {
  return narrowed(heading.slice(0, LONGEST_HEADING))
    .split(/[^\p{L}\p{M}\p{Sc}\d%']+|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u)
    .filter(Boolean);
}

const UNIT = String.raw`k?\p{Sc}[km]?|%|k?(?:usd|eur|gbp|chf)|btc|sats?|wei|kg|pts|points|hours|hrs|days|weeks|months`;
const WRAPPERS: [RegExp, string][] = [
  [/^custom field \((.*)\)$/i, '$1'],
  [/\s?[([].*$/, ''],
  [new RegExp(String.raw`(?:\s(?:in|en)\s.*|\s?[,/].*|[\s_](?:${UNIT}|ids?))$`, 'iu'), ''],
];
const QUALIFIER = new RegExp(String.raw`^(?:${QUALIFIERS.join('|')})[\s._]+`, 'i');

/** The heading, and what is left of it as each wrapper or unit comes off. */
export function unwrap(heading: string): string[] {
  const forms = [narrowed(heading).replace(/\s+/g, ' ')];
  for (const [pattern, replacement] of WRAPPERS) forms.push(forms.at(-1)!.replace(pattern, replacement));
  return forms;
}

const WORDS = Object.fromEntries(
  Object.entries(HEADINGS).map(([role, { first, second, translated, last }]) => {
    const lowest = role === 'id' ? [...last, ...HEADINGS.label.translated] : last;
    const sets = [first, [...second, ...translated], lowest].map((words) => words.map(simplify));
    return [role, sets];
  }),
) as Record<Role, [first: string[], second: string[], last: string[]]>;

export function isLink(role: Role): boolean {
  return role === 'needs' || role === 'blocks' || role === 'corequisites' || role === 'conflicts';
}

/** What may follow the word of a role: in `predecessorTaskIDs` what is listed, and in `cost_k_usd` a scale and a unit. */
const LISTED = new RegExp(`^(?:(?:${THINGS.join('|')}|course|id|key|code|name|number)s?|list)$`, 'i');
const IS_UNIT = new RegExp(`^(?:${UNIT})$`, 'iu');

/** How well the vocabulary knows `heading` for `role`. One that it knows only word by word gives way to any other. */
export function rankOf(heading: string, role: Role): number {
  const rank = rankAsSpelled(heading, role);
  const isNumber = role === 'size' || role === 'profit';
  if (rank < RANKS.none || !(isNumber || isLink(role)) || heading.length > LONGEST_HEADING || /[,;|\t]/.test(heading))
    return rank;
  const words = wordsIn(heading);
  const isSuffix = (word: string): boolean =>
    isNumber ? IS_UNIT.test(word) || scaleNamedBy([word, '$']) !== undefined : LISTED.test(word);
  for (; words.length > 0; words.pop()) {
    const own = rankAsSpelled(words.join(' '), role);
    if (own < RANKS.none || !isSuffix(words.at(-1)!)) return RANKS.respelled + own;
  }
  return RANKS.none;
}

/** Labels never tie: among them, the earlier word is better. */
function rankAsSpelled(heading: string, role: Role): number {
  const [first, second, last] = WORDS[role];
  if (heading.length > LONGEST_HEADING || second.length === 0 || !/[\p{L}#＃]/u.test(heading)) return RANKS.none;
  if (first.includes(normalize(heading))) return RANKS.first;
  const unwrapped = unwrap(isLink(role) ? withoutNumber(heading) : heading);
  // "Project id" is about ids, and no label. "Name (English)" is about names, and no id.
  const forms = (role === 'id' ? [heading] : unwrapped.slice(0, role === 'label' ? 3 : 4)).map(simplify);
  if (forms.some((form) => first.includes(form))) return RANKS.wrappedFirst;
  const order = (words: string[]): number => words.findIndex((word) => forms.includes(word));
  const tieBreak = (words: string[]): number => (role === 'label' ? order(words) / words.length : 0);
  if (order(second) >= 0) return RANKS.second + tieBreak(second);
  if (order(last) >= 0) return RANKS.last + tieBreak(last);
  const isQualified = (role === 'size' || role === 'profit') && QUALIFIER.test(heading);
  return isQualified ? Math.max(RANKS.second, rankAsSpelled(heading.replace(QUALIFIER, ''), role)) : RANKS.none;
}
