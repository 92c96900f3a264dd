import type { Item } from '../../generated/types.js';

const item = (id: string, size: number, profit: number): Item => ({ id, size, profit });

export const JSON_EXAMPLES = {
  releasePlan: {
    summary: 'A release plan',
    description: 'Billing is worth most, but needs login. There are eight weeks.',
    value: {
      constraint: 'all-neighbors',
      capacity: 8,
      items: [item('login', 3, 1), item('billing', 4, 9), item('themes', 2, 4)],
      graph: { edges: [['billing', 'login']] },
    },
  },
  paper: {
    summary: "The paper's Example 1",
    description: 'With no sizes or profits, each is 1. Under one-neighbor, a1 needs a2 or a4.',
    value: {
      constraint: 'one-neighbor',
      capacity: 3,
      items: ['a1', 'a2', 'a3', 'a4', 'a5'].map((id) => ({ id })),
      graph: {
        edges: [
          ['a1', 'a2'],
          ['a2', 'a3'],
          ['a1', 'a4'],
          ['a4', 'a5'],
        ],
      },
    },
  },
  expression: {
    summary: 'An expression',
    description: 'An msp-digraph: x needs z or a, and a needs b.',
    value: {
      constraint: 'one-neighbor',
      capacity: 2,
      items: [item('x', 1, 10), item('z', 0, 0), item('a', 2, 1), item('b', 1, 3)],
      graph: { expression: 'x ; (z | (a ; b))' },
    },
  },
};

export const TABLE_EXAMPLES = {
  table: {
    summary: 'A table',
    description: 'A table takes its `capacity` from the parameters above. Choose "For the table" there.',
    value: 'id,size,profit,needs\nlogin,3,1,\nbilling,4,9,login\nthemes,2,4,\ninvoices,2,3,billing;themes\n',
  },
};

/** Swagger UI fills in a parameter's first example, and JSON examples must run without any. */
function forTable(value: unknown): object {
  return { none: { summary: 'None, for JSON' }, table: { summary: 'For the table', value } };
}

export const TABLE_PARAMETER_EXAMPLES: Record<string, object | undefined> = {
  capacity: forTable(8),
  selected: forTable(['billing']),
};
