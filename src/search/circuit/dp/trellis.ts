import type { Circuit, Node } from '../../../circuit/circuit.js';

export type Arc = number;
export type Stage = number;

/** What an arc takes: a node of the circuit that has a single selection, or a way to list its leaves. */
export type Piece = Node | (() => Node[]);

/** The arc that leaves the first stage and takes nothing. */
export const START: Arc = 0;

/**
 * A circuit laid out so that a selection is a path. An arc leaves a stage and adds a size and a profit, and each stage
 * but the first is where two arcs from earlier stages meet. A dynamic program then needs only to shift and to merge.
 * A whole selection is a path to the arc `front` together with a path to the arc `back`.
 */
export class Trellis {
  front: Arc = START;
  back: Arc = START;
  /** By stage. */
  readonly first: Arc[] = [START];
  readonly second: Arc[] = [START];
  /** By arc. */
  readonly from: Stage[] = [0];
  readonly size: number[] = [0];
  readonly profit: number[] = [0];
  /** An arc extends the arc `shorter` by its `piece`. The one that leaves a stage and takes nothing has −1. */
  readonly shorter: Arc[] = [-1];
  private readonly piece: Piece[] = [0];

  constructor(readonly circuit: Circuit) {}

  get stageCount(): number {
    return this.first.length;
  }

  extend(arc: Arc, size: number, profit: number, piece: Piece): Arc {
    return this.addArc(this.from[arc], this.size[arc] + size, this.profit[arc] + profit, arc, piece);
  }

  merge(first: Arc, second: Arc): Arc {
    if (first === second) return first;
    this.first.push(first);
    return this.addArc(this.second.push(second) - 1, 0, 0, -1, 0);
  }

  /** For each stage, the last stage that reads it, or `stageCount` if an end does. */
  lastReaders(): number[] {
    const { from, first, second, stageCount } = this;
    const lastReader = first.map((_, stage) => stage);
    for (let stage = 1; stage < stageCount; stage++)
      lastReader[from[first[stage]]] = lastReader[from[second[stage]]] = stage;
    lastReader[from[this.front]] = lastReader[from[this.back]] = stageCount;
    return lastReader;
  }

  /** The circuit's leaves along these arcs. */
  leavesOn(arcs: Arc[]): Node[] {
    const { leafCount, left, right } = this.circuit;
    const pending: Piece[] = [];
    for (const last of arcs)
      for (let arc = last; this.shorter[arc] >= 0; arc = this.shorter[arc]) pending.push(this.piece[arc]);
    const leaves: Node[] = [];
    for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
      if (typeof piece === 'function') for (const leaf of piece()) leaves.push(leaf);
      else if (piece >= leafCount) pending.push(left[piece], right[piece]);
      else leaves.push(piece);
    }
    return leaves;
  }

  private addArc(from: Stage, size: number, profit: number, shorter: Arc, piece: Piece): Arc {
    this.size.push(size);
    this.profit.push(profit);
    this.shorter.push(shorter);
    this.piece.push(piece);
    return this.from.push(from) - 1;
  }
}
