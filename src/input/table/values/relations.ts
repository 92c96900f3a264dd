// Links that say their kind in words: `Blocked by #101, Precedes #103, Related to #7`.
import { HEADINGS, RELATIONS } from '../vocabulary.js';
import { UNKNOWN, type Names } from './names.js';

export type Relation = keyof typeof RELATIONS;

/** One name in a cell, with the relation that the words before it give, if any do. */
export interface Mention {
  readonly name: string;
  readonly relation?: Relation;
}

const LONGEST_JUDGED = 2000;

const RELATION_BY_PHRASE = new Map<string, Relation>([
  ...(['needs', 'blocks'] as const).flatMap((role) => {
    const { first, second, translated } = HEADINGS[role];
    return [...first, ...second, ...translated]
      .filter((words) => !words.includes('('))
      .map((words) => [words, role] as const);
  }),
  ...Object.entries(RELATIONS).flatMap(([relation, phrases]) =>
    phrases.map((words) => [words, relation as Relation] as const),
  ),
]);
const PHRASES = [...RELATION_BY_PHRASE.keys()].sort((a, b) => b.length - a.length).join('|');
/** A tracker may put a delay in brackets after the words. */
const PHRASE = String.raw`(?:is (?:a )?)?(${PHRASES})(?: \([^()]{1,30}\))?(?::\s*|\s+|(?=#))`;
const LEADING = new RegExp(`^${PHRASE}`, 'iu');
const ANYWHERE = new RegExp(String.raw`(?<!\p{L})${PHRASE}([^\s,;()]+)`, 'giu');

export function relationOf(phrase: string): Relation | undefined {
  return RELATION_BY_PHRASE.get(phrase.toLowerCase());
}

/** The names in a cell. A relation holds up to the next. Undefined if the cell can be split in several ways. */
export function mentionsIn(cell: string, names: Names): Mention[] | undefined {
  let relation: Relation | undefined;
  return names.split(cell)?.flatMap((text): Mention[] => {
    const [lead, phrase] = (names.find(text) === UNKNOWN && LEADING.exec(text)) || [];
    const rest = lead === undefined ? [] : (names.split(text.slice(lead.length)) ?? []);
    const isName = (name: string): boolean =>
      /\d/.test(name) || names.find(name) !== UNKNOWN || names.alternativesIn(name) !== undefined;
    if (rest.length === 0 || !rest.every(isName)) return [{ name: text, relation }];
    relation = relationOf(phrase);
    return rest.map((name) => ({ name, relation }));
  });
}

/** Every name that a cell of links gives as a link, for weighing it as evidence. */
export function namesIn(cell: string, names: Names): string[] {
  const mentions = cell.length > LONGEST_JUDGED ? [] : (mentionsIn(cell, names) ?? []);
  return mentions.flatMap(({ name, relation }) => (relation === 'none' ? [] : (names.alternativesIn(name) ?? [name])));
}

/** Whether some text says of an item that it is needed or blocked, as a description may. A bare number there is no id. */
export function mentionsLink(text: string, names: Names): boolean {
  return [...text.slice(0, LONGEST_JUDGED).matchAll(ANYWHERE)].some(
    ([, phrase, word]) =>
      relationOf(phrase) !== 'none' &&
      /\d/.test(word) &&
      !/^[\d.]+$/.test(word) &&
      names.find(word.replace(/[.:!?]$/, '')) >= 0,
  );
}

/** Whether the cells are nothing but links in words, and one of them is a dependency within the table. */
export function areLinksInWords(cells: string[], names: Names): boolean {
  if (!cells.every((cell) => cell.length <= LONGEST_JUDGED && LEADING.test(cell))) return false;
  const mentions = cells.flatMap((cell): Mention[] => mentionsIn(cell, names) ?? [{ name: cell }]);
  const isLink = ({ name, relation }: Mention): boolean =>
    relation !== undefined && (names.find(name) >= 0 || /^[^\d\s]\S*\d$/.test(name));
  return mentions.every(isLink) && mentions.some(({ name, relation }) => relation !== 'none' && names.find(name) >= 0);
}
