import type { Model } from './model.js';

/**
 * A smaller or easier model that stands for another: a reduction, a neighborhood, a layer, a forest, or the same with a
 * limit left out. What is lifted out of it may break the original, so it is checked there like any other offer.
 */
export interface View {
  readonly original: Model;
  readonly model: Model;
  /** What a selection earns in the original beyond its profit here. */
  readonly offset: number;
  /** Whether it has every selection of the original, so that its bound holds there. */
  readonly isRelaxation: boolean;
  /** From a selection here to the original's ways. */
  lift(ways: readonly number[]): number[];
  /** The other way round. The result is a selection here if the view is a relaxation. */
  project(ways: readonly number[]): number[];
}

/** A model with the same ways and profits that allows more. */
export function relaxedTo(original: Model, model: Model): View {
  return { original, model, offset: 0, isRelaxation: true, lift: (ways) => [...ways], project: (ways) => [...ways] };
}

/** The same for one that allows less, or that is bounded only in part. */
export function restrictedTo(original: Model, model: Model): View {
  return { ...relaxedTo(original, model), isRelaxation: false };
}
