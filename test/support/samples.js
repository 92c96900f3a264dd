export const PLAN = {
  constraint: 'all-neighbors',
  capacity: 8,
  items: [
    { id: 'login', size: 3, profit: 1 },
    { id: 'billing', size: 4, profit: 9 },
    { id: 'themes', size: 2, profit: 4 },
  ],
  graph: { edges: [['billing', 'login']] },
};

export const PLAN_TABLE = 'id,size,profit,needs\nlogin,3,1,\nbilling,4,9,login\nthemes,2,4,\n';

export const PLAN_ANSWER = {
  status: 'optimal',
  stoppedBy: 'proof',
  profit: 10,
  size: 7,
  bound: 10,
  gap: 0,
  selected: ['login', 'billing'],
};

export const ROADMAP = {
  periods: [
    { name: 'Q1', capacity: 5, factor: 2 },
    { name: 'Q2', capacity: 5, budgets: { design: { atMost: 4 } } },
  ],
  items: [
    { id: 'login', size: 3, profit: 1 },
    { id: 'billing', size: 4, profit: 9, uses: { design: 2 } },
    { id: 'themes', size: 2, profit: 4, latest: 'Q1' },
  ],
  graph: { edges: [['billing', 'login']] },
};
