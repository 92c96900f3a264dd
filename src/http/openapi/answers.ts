// What the service answers to the first example of each route. A test sends those requests, and compares.
import type {
  Flip,
  FrontierAnswer,
  Job,
  ReadAnswer,
  RecognizeAnswer,
  SolveAnswer,
  SolveRequest,
  VerifyAnswer,
} from '../../generated/types.js';
import { JSON_EXAMPLES } from './examples.js';

const solve: SolveAnswer = {
  status: 'optimal',
  stoppedBy: 'proof',
  profit: 10,
  size: 7,
  bound: 10,
  gap: 0,
  selected: ['login', 'billing'],
  structure: { directedTree: 1, isolated: 1 },
  method: 'dp',
  elapsedMs: 0.4,
};

const withThemes = {
  status: 'optimal',
  profit: 5,
  size: 5,
  add: ['themes'],
  drop: ['billing'],
  bound: 5,
} satisfies Partial<Flip>;
const id = '662ac666-59c4-4027-a8ff-40a99c954aa9';
const [createdAt, startedAt, endedAt] = [120, 124, 131].map((milliseconds) => `2027-01-04T09:30:00.${milliseconds}Z`);
const progress = { profit: 10, bound: 10 };

export const ANSWERS = {
  solve,
  explain: {
    ...solve,
    flips: [
      { id: 'login', status: 'optimal', profit: 4, size: 2, add: ['themes'], drop: ['login', 'billing'], bound: 4 },
      { id: 'billing', ...withThemes },
      { id: 'themes', ...withThemes },
    ],
    flipsStoppedBy: 'proof',
  } satisfies SolveAnswer,
  frontier: {
    status: 'optimal',
    stoppedBy: 'proof',
    points: [
      { size: 0, profit: 0 },
      { size: 2, profit: 4 },
      { size: 5, profit: 5 },
      { size: 7, profit: 10 },
    ],
  } satisfies FrontierAnswer,
  recognize: {
    directedTree: {
      member: false,
      reason: 'No path joins "login" and "themes", and a tree is connected.',
      witness: ['login', 'themes'],
    },
    directedCograph: { member: true, expression: 'themes + (billing > login)' },
    mspDigraph: { member: true, expression: 'themes | (billing ; login)' },
  } satisfies RecognizeAnswer,
  verify: {
    feasible: false,
    profit: 9,
    size: 4,
    violations: [{ kind: 'all-neighbors', item: 'billing', detail: '"billing" needs "login", which is not chosen.' }],
  } satisfies VerifyAnswer,
  read: { request: JSON_EXAMPLES.releasePlan.value as SolveRequest } satisfies ReadAnswer,
  queuedJob: { id, state: 'queued', kind: 'solve', createdAt, progress: {} } satisfies Job,
  doneJob: { id, state: 'done', kind: 'solve', createdAt, startedAt, endedAt, progress, result: solve } satisfies Job,
  events: `id: 1\nevent: progress\ndata: ${JSON.stringify(progress)}\n\nid: result\nevent: result\ndata: ${JSON.stringify(solve)}\n\n`,
  table: 'id,size,profit,selected\r\nlogin,3,1,1\r\nbilling,4,9,1\r\nthemes,2,4,0\r\n',
  model: String.raw`\ A model by knapgraph. x is 1 if an item is chosen, n counts its copies, and r relays arcs of an expression.
Maximize
 profit: + 1 x0 + 9 x1 + 4 x2
Subject To
 capacity1: + 3 x0 + 4 x1 + 2 x2 <= 8
 arc2: + 1 x1 - 1 x0 <= 0
Binary
\ x0 = "login"
 x0
\ x1 = "billing"
 x1
\ x2 = "themes"
 x2
End
`,
  health: { status: 'ok' },
};
