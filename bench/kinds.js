/** The graphs on which rules and budgets are measured. */
export const GRAPH_KINDS = [
  { shape: 'edgeless', constraint: 'all-neighbors', values: 'weak' },
  { shape: 'in-tree', constraint: 'all-neighbors', values: 'points' },
  { shape: 'tree', constraint: 'one-neighbor', values: 'uncorrelated' },
  { shape: 'msp', constraint: 'all-neighbors', values: 'weak' },
  { shape: 'cograph', constraint: 'one-neighbor', values: 'weak' },
  { shape: 'hubs', constraint: 'all-neighbors', values: 'uncorrelated' },
];

/** A planner's models: few items, with sizes up to 100, and a budget for each team beside other limits and rules. */
export const PLANNER_KINDS = [60, 150, 400].flatMap((count) =>
  [
    { shape: 'in-tree', values: 'points' },
    { shape: 'hubs', values: 'uncorrelated' },
    { shape: 'edgeless', values: 'weak' },
  ].flatMap((kind) =>
    [['teams'], ['five-budgets'], ['teams', 'floor', 'conflicts', 'alternatives'], ['teams', 'quotas', 'groups']].map(
      (extras) => ({ ...kind, constraint: 'all-neighbors', count, most: 100, extras }),
    ),
  ),
);
