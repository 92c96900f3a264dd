import { EMPTY, type Circuit, type Node } from '../../../circuit/circuit.js';
import { floats, integers } from '../../../support/arrays.js';
import type { Means } from '../../context.js';
import { paretoList, type Entry } from './lists.js';
import { Trellis, START, type Arc } from './trellis.js';
import { CompletionBounds } from './completion-bounds.js';

const BYTES_PER_ARC = 120;

/**
 * Lays out the parts of a circuit, one after the other, as a trellis. An OR gate becomes a stage. An AND gate goes
 * through its heavier operand and then on through its lighter one, so nodes along a heavy path are laid out once for
 * all their parents, and only light operands are copied. Where such a copy would take more stages than the node has
 * Pareto points, a Pareto list of those points stands in for it. That keeps the trellis within O(nodes · points) stages.
 */
export function thread(circuit: Circuit, front: Node[], back: Node[], capacity: number, means: Means): Trellis {
  const threader = new Threader(new Survey(circuit), capacity, means);
  const { trellis } = threader;
  for (const part of front) trellis.front = threader.through(part, trellis.front);
  for (const part of back) trellis.back = threader.through(part, trellis.back);
  return trellis;
}

/** What is known of each node, shared by a trellis and those of its Pareto lists. */
export class Survey {
  /** The most OR gates that one selection passes. A node of weight 0 has one selection, with `size` and `profit`. */
  readonly weight: Int32Array;
  readonly size: Float64Array;
  readonly profit: Float64Array;
  /** The stages that the node's last copy took, and the length at which its Pareto list was last given up. */
  readonly stages: Int32Array;
  readonly tooLong: Int32Array;
  readonly paretoLists = new Map<Node, Entry[]>();

  constructor(readonly circuit: Circuit) {
    const { leafCount, nodeCount, isOr, left, right } = circuit;
    const weight = (this.weight = integers(nodeCount));
    const size = (this.size = floats(nodeCount));
    const profit = (this.profit = floats(nodeCount));
    this.stages = integers(nodeCount);
    this.tooLong = integers(nodeCount);
    size.set(circuit.size);
    profit.set(circuit.profit);
    for (let gate = leafCount; gate < nodeCount; gate++) {
      const first = left[gate];
      const second = right[gate];
      weight[gate] = isOr[gate] ? 1 + Math.max(weight[first], weight[second]) : weight[first] + weight[second];
      if (weight[gate] > 0) continue;
      size[gate] = size[first] + size[second];
      profit[gate] = profit[first] + profit[second];
    }
  }
}

class Threader {
  readonly trellis: Trellis;
  /** For each arc that a node was entered by, the arcs that leave the nodes laid out from there. */
  private readonly exits = new Map<Arc, Map<Node, Arc>>();

  constructor(
    private readonly survey: Survey,
    private readonly capacity: number,
    private readonly means: Means,
  ) {
    this.trellis = new Trellis(survey.circuit);
  }

  /** Recurses only into lighter operands, which halves the weight each time. */
  through(top: Node, entrance: Arc): Arc {
    const { trellis, survey } = this;
    const { meter } = this.means;
    const { weight, size, profit, circuit } = survey;
    const { isOr, left, right } = circuit;
    if (weight[top] === 0) return top === EMPTY ? entrance : trellis.extend(entrance, size[top], profit[top], top);
    if (isOr[top] && weight[top] === 1) {
      return trellis.merge(this.through(left[top], entrance), this.through(right[top], entrance));
    }

    const exits = this.exits.get(entrance) ?? new Map<Node, Arc>();
    this.exits.set(entrance, exits);
    const heavier = (gate: Node): Node => (weight[left[gate]] >= weight[right[gate]] ? left[gate] : right[gate]);
    const exitOf = (node: Node): Arc => (weight[node] > 0 ? exits.get(node)! : this.through(node, entrance));
    const gates = new Set<Node>();
    const threshold = (node: Node): void => {
      if (weight[node] > 0 && !exits.has(node)) gates.add(node);
    };
    threshold(top);
    for (const gate of gates) {
      meter.spend(60);
      meter.hold(2 * BYTES_PER_ARC);
      threshold(isOr[gate] ? left[gate] : heavier(gate));
      if (isOr[gate]) threshold(right[gate]);
    }
    for (const gate of [...gates].sort((a, b) => a - b)) {
      meter.spend(60);
      if (isOr[gate]) exits.set(gate, trellis.merge(exitOf(left[gate]), exitOf(right[gate])));
      else exits.set(gate, this.throughLight(left[gate] + right[gate] - heavier(gate), exitOf(heavier(gate))));
    }
    return exits.get(top)!;
  }

  private throughLight(node: Node, entrance: Arc): Arc {
    const { trellis, survey } = this;
    const { meter, tuning } = this.means;
    const paretoList =
      survey.stages[node] >= tuning.programming.fewestStagesForList &&
      !this.exits.get(entrance)?.has(node) &&
      this.paretoListOf(node);
    if (paretoList) {
      meter.spend(20 * paretoList.length);
      meter.hold(2 * BYTES_PER_ARC * paretoList.length);
      return paretoList
        .map(({ size, profit, leaves }) => trellis.extend(entrance, size, profit, leaves))
        .reduce((first, second) => trellis.merge(first, second));
    }
    const { stageCount } = trellis;
    const exit = this.through(node, entrance);
    survey.stages[node] = Math.max(survey.stages[node], trellis.stageCount - stageCount);
    return exit;
  }

  /** The node's Pareto points, if they are fewer than the stages of a copy. */
  private paretoListOf(node: Node): Entry[] | undefined {
    const { survey, capacity, means } = this;
    const { meter } = means;
    const { paretoLists, stages, tooLong } = survey;
    if (paretoLists.has(node) || stages[node] < 2 * tooLong[node]) return paretoLists.get(node);
    tooLong[node] = stages[node];
    meter.attempt(Infinity, () => {
      const threader = new Threader(survey, capacity, means);
      const { trellis } = threader;
      trellis.front = threader.through(node, START);
      const list = paretoList(
        trellis,
        new CompletionBounds(trellis, capacity, -Infinity, [], meter),
        (length) => length > stages[node],
        meter,
      );
      if (list?.length) paretoLists.set(node, list);
    });
    return paretoLists.get(node);
  }
}
