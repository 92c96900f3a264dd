// Branch and bound on the Lagrangian relaxation, only until what is left can be solved outright.
import { BYTES_PER_NODE } from '../../circuit/builder.js';
import type { Residual } from './residual.js';
import type { Prices } from './prices/relaxation.js';
import type { Technique, Tools } from '../context.js';
import { expand, type Branch } from './branch.js';
import { Tree } from '../tree.js';

/** A search has one tree, which each turn takes up where the last one left it. */
export const BRANCHING: Technique = {
  name: 'branching',
  kind: 'plain',
  begin() {
    let tree: Tree<Branch> | undefined;
    return (context) => {
      tree ??= treeOf(context.residual, context.dual, context);
      // A branch that is cut short is lost, so the one in hand may go well beyond the allowance.
      const { meter, tuning, allowance } = context;
      const end = meter.work + allowance;
      return meter.attempt(tuning.branching.overrun * allowance, () => tree!.run(() => meter.work >= end)) !== 'memory';
    };
  },
};

/** A branch is dear here, so dives get only half of the work. */
export function treeOf(residual: Residual, start: Prices | undefined, tools: Tools, floor?: number): Tree<Branch> {
  const { incumbent, tuning } = tools;
  let isDiving = false;
  /** The work done outside dives, less that done in them. */
  let diveCredit = 0;
  const steer = (done: Branch, next: Branch[], work: number): boolean => {
    diveCredit += isDiving ? -work : work;
    const isAtBottom = next.length === 0 || (done.listing !== undefined && work >= tuning.branching.listingWorkOfADive);
    return (isDiving = !isAtBottom && (isDiving || diveCredit >= 0));
  };
  const brancher = { expand: (branch: Branch) => expand(branch, tools), bytesOf, steer };
  return new Tree({ residual, bound: incumbent.bound, start }, brancher, tools, floor);
}

function bytesOf({ residual: { circuit, formula, fixed } }: Branch): number {
  return (
    2000 +
    BYTES_PER_NODE * (circuit.nodeCount + formula.variableCount) +
    24 * (formula.clauses.entries.length + fixed.length)
  );
}
