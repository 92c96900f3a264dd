// What the page calls the API's parameters, on their controls and in messages.
import type { MessageParts } from '../../src/generated/types.js';
import type { Settings } from '../state/index.js';

export const ROLES = {
  id: 'Id',
  label: 'Name',
  size: 'Size',
  profit: 'Value',
  needs: 'Needs',
  blocks: 'Needed by',
  conflicts: 'Conflicts',
  quantity: 'Quantity',
  parent: 'Part of',
  earliest: 'Earliest period',
  latest: 'Latest period',
  startsIn: 'Starts in',
  mode: 'Done by',
  duration: 'Duration',
  corequisites: 'Needs with no wait',
  baseline: 'Plan so far',
  baselineMode: 'Team so far',
};
export type Role = keyof typeof ROLES;

export const TITLES = {
  ...(Object.fromEntries(Object.entries(ROLES).map(([role, title]) => [`${role}Column`, `${title} column`])) as Record<
    `${Role}Column`,
    string
  >),
  capacity: 'Capacity',
  period: 'Periods',
  periodCapacity: 'Capacity of each period',
  discount: 'Discount',
  lag: 'Periods to wait for a need',
  carryOver: 'Carry unused capacity over',
  pastPeriod: 'Periods that are over',
  spread: 'Large items take several periods',
  stageColumn: 'Columns of stages',
  limit: 'Limits',
  goal: 'Goals',
  column: 'Computed columns',
  doneWhere: 'Rows that are done',
  includeWhere: 'Rows that must be in',
  excludeWhere: 'Rows that must be out',
  blankSize: 'An empty size means',
  blankProfit: 'An empty value means',
  unknownNeeds: 'Needs outside the table',
  constraint: 'A chosen item needs',
  roots: 'Roots',
  directed: 'Links run one way',
  reversed: 'Turn the links round',
  objective: 'Get the most',
  sheet: 'Sheet',
  linksSheet: 'Sheet of links',
  linkItemColumn: 'In the links, the item is under',
  linkNeedsColumn: 'In the links, its need is under',
  transpose: 'Items are in columns',
  summaries: 'Rows with parts are summaries',
  totalsRow: 'The last row is a total',
  decimalSeparator: 'Decimal mark',
  needsSeparator: 'Sign between needs',
  delimiter: 'Sign between cells',
  encoding: 'Text encoding',
} satisfies Record<keyof Settings, string>;

/** Parameters that the page says with the control of another. */
const STAND_INS: Record<string, keyof Settings | undefined> = {
  periods: 'period',
  atMost: 'limit',
  atLeast: 'limit',
  budgets: 'limit',
};

/** The control that a name in a message leads to. */
export function controlFor(name: string): keyof Settings | undefined {
  return Object.hasOwn(TITLES, name)
    ? (name as keyof Settings)
    : Object.hasOwn(STAND_INS, name)
      ? STAND_INS[name]
      : undefined;
}

export const CHOICES: Record<string, string | undefined> = {
  'all-neighbors': 'all of its needs',
  'one-neighbor': 'one of its needs',
  connected: 'a path to a root',
  forcing: 'nothing, but one end of each link is in',
  conflict: 'none of the linked items',
  met: 'count as met',
  exclude: 'rule the item out',
  profit: 'value',
  true: 'yes',
  false: 'no',
};

export const WORD_NUMBERS = 'Numbers for words';

/** A message of the service, with each parameter under the title that its control has. */
export function wordedFrom(parts: MessageParts): string {
  const titleOf = (name: string): string | undefined => (name === 'SWITCH' ? WORD_NUMBERS : TITLES[controlFor(name)!]);
  const texts = parts.map(({ kind, text }) => {
    const quoted = kind === 'name' ? titleOf(text) : kind === 'choice' ? CHOICES[text] : kind === 'quote' && text;
    return typeof quoted === 'string' ? `“${quoted}”` : text;
  });
  // Two parameters may share a control.
  const isRepeat = (place: number): boolean =>
    parts[place]?.kind === 'name' && texts[place - 1] === ' or ' && texts[place - 2] === texts[place];
  return texts.filter((_, place) => !isRepeat(place) && !isRepeat(place + 1)).join('');
}
