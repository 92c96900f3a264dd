import { expand } from '../expression/expand.js';
import { Expression } from '../expression/expression.js';
import { printExpression } from '../expression/print.js';
import type { Membership, RecognizeAnswer } from '../generated/types.js';
import { findComponents } from '../graph/components.js';
import { listOf, type Digraph } from '../graph/digraph.js';
import type { Instance } from '../instance/instance.js';
import { nameOf } from '../instance/names.js';
import { decomposeCographs, refuseCograph } from '../recognizer/cograph.js';
import { refuseMsp } from '../recognizer/msp-witness.js';
import { decomposeMsp } from '../recognizer/msp.js';
import { toOtherClass } from '../recognizer/other-class.js';
import { refuseTree } from '../recognizer/tree.js';
import type { Refusal } from '../recognizer/verdict.js';
import { Meter } from '../support/meter.js';
import { tooMany } from '../support/errors.js';

/** A decomposition or a refusal for each class. A directed tree is its own decomposition. */
export interface Verdicts {
  readonly directedTree: Refusal | undefined;
  readonly directedCograph: Expression | Refusal;
  readonly mspDigraph: Expression | Refusal;
}

const NO_ITEMS: Refusal = { witness: [], explain: () => 'There are no items, and every class starts from one.' };

/** Judges the graph as given. Only an undirected msp-expression has its arcs listed, up to `maxEdges` edges. */
export function judge(graph: Digraph | Expression, maxEdges: number): Verdicts {
  const meter = new Meter();
  if (graph.vertexCount === 0) return { directedTree: NO_ITEMS, directedCograph: NO_ITEMS, mspDigraph: NO_ITEMS };
  if (graph.kind === 'digraph') return judgeDigraph(graph, meter);
  if (graph.isUndirected) {
    const expansion = expand(graph, 2 * maxEdges);
    if (!expansion.isComplete) throw tooMany('edges in its undirected expression', maxEdges, 'KNAPGRAPH_MAX_EDGES');
    return judgeDigraph(expansion.graph, meter);
  }
  // A tree has under 2n arcs, so any 2n arcs hold a cycle.
  const directedTree = refuseTree(findComponents(expand(graph, 2 * graph.vertexCount).graph, meter));
  const other = toOtherClass(graph);
  return graph.graphClass === 'directedCograph'
    ? { directedTree, directedCograph: graph, mspDigraph: other }
    : { directedTree, directedCograph: other, mspDigraph: graph };
}

function judgeDigraph(graph: Digraph, meter: Meter): Verdicts {
  const components = findComponents(graph, meter);
  const cographs = decomposeCographs(components, meter);
  const failed = cographs.roots.indexOf(-1);
  const msp = decomposeMsp(components, meter);
  return {
    directedTree: refuseTree(components),
    directedCograph: failed < 0 ? cographs.expression : refuseCograph(graph, listOf(components.members, failed), meter),
    mspDigraph: msp.roots.includes(-1) ? refuseMsp(graph, components, msp, meter) : msp.expression,
  };
}

/** The verdicts in the caller's ids. */
export function describeVerdicts(instance: Instance, verdicts: Verdicts): RecognizeAnswer {
  const { ids } = instance;
  const describe = (verdict: Expression | Refusal | undefined): Membership => {
    if (!verdict) return { member: true };
    if (verdict instanceof Expression) return { member: true, expression: printExpression(verdict, ids) };
    const witness = verdict.witness.map((item) => ids.at(item));
    return { member: false, reason: verdict.explain(verdict.witness.map((item) => nameOf(instance, item))), witness };
  };
  return {
    directedTree: describe(verdicts.directedTree),
    directedCograph: describe(verdicts.directedCograph),
    mspDigraph: describe(verdicts.mspDigraph),
  };
}
