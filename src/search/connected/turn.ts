import type { Forest } from '../../graph/paths.js';
import type { Network } from '../../model/network.js';
import type { Turn } from '../technique.js';

/** What a technique for connected selections gets for one turn. */
export interface NetworkTurn extends Pick<Turn, 'incumbent' | 'meter' | 'allowance'> {
  /** It has every selection that reaches the incumbent's target. */
  readonly network: Network;
  /** The sinks that are not excluded. */
  readonly roots: readonly number[];
  /** The median of the sizes that are not 0, among the items that are not excluded. */
  readonly typicalSize: number;
  /** About what a unit of the capacity is worth in profit. A technique that knows better sets it. */
  price: number;
  /** Rules out vertices that no selection which reaches the target has. */
  exclude(vertices: number[]): void;
  /** Solves the trees of a forest by the ordinary search, and offers the result. Gives its items, if they reach `target`. */
  solveAlong(forest: Forest, target?: number): Promise<number[] | undefined>;
}
