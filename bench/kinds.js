/** The graphs on which rules and budgets are measured. */
export const GRAPH_KINDS = [
  { shape: 'edgeless', constraint: 'all-neighbors', values: 'weak' },
  { shape: 'in-tree', constraint: 'all-neighbors', values: 'points' },
  { shape: 'tree', constraint: 'one-neighbor', values: 'uncorrelated' },
  { shape: 'msp', constraint: 'all-neighbors', values: 'weak' },
  { shape: 'cograph', constraint: 'one-neighbor', values: 'weak' },
  { shape: 'hubs', constraint: 'all-neighbors', values: 'uncorrelated' },
];
