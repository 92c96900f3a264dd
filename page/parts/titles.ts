// What the page calls the API's parameters, on their controls and in messages.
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
  limit: 'Limits',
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
