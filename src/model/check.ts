// The one check of a selection, which every offer passes. It knows the model's definition and nothing of any technique.
import type { Expression } from '../expression/expression.js';
import { findNeighbors } from '../expression/neighbors.js';
import type { Digraph } from '../graph/digraph.js';
import { CUT_OFF, pathsTo, sinksOf } from '../graph/paths.js';
import { isNeed } from '../instance/instance.js';
import { flagsAt, integers, sumAt } from '../support/arrays.js';
import { dot } from '../support/sparse.js';
import type { Model } from './model.js';
import { needsOfRules, readyFor, type Need } from './time/needs.js';
import { finishOf, itemCountOf, itemOf, startOf } from './ways.js';

/** The start of an item that is left out. It is later than any other, whatever lag is added to those. */
export const NEVER = 2 ** 20;

/** The pointer to something in the request that the selection breaks, or undefined if it is feasible. Linear. */
export function faultOf(model: Model, ways: readonly number[]): string | undefined {
  const { size, capacity, limits, include, exclude, graph, time } = model;
  if (sumAt(size, ways) > capacity) return '/capacity';
  const isChosen = flagsAt(ways, size.length);
  const broken = limits.find(({ amounts, most }) => dot(amounts, isChosen) > most);
  if (broken) return broken.origin ?? '';

  const starts = integers(itemCountOf(model)).fill(NEVER);
  const finishes = time ? starts.slice() : starts;
  for (const way of ways) {
    const item = itemOf(model, way);
    if (starts[item] < NEVER || time?.isClosed?.[way]) return '/items';
    starts[item] = startOf(model, way);
    finishes[item] = finishOf(model, way);
  }
  if (!keepsWindows(model, starts) || !keepsPieces(model, starts)) return '/items';
  if (include.some((item) => starts[item] === NEVER)) return '/include';
  if (exclude.some((item) => starts[item] < NEVER)) return '/exclude';
  const isEarly = (need: Need): boolean => starts[need.item] < NEVER && readyFor(need, finishes) > starts[need.item];
  if (!keepsClauses(model, starts) || (time && needsOfRules(time).some(isEarly))) return '/rules';
  const keepsGraph =
    graph.kind === 'digraph' ? keepsArcs(model, graph, starts, finishes) : keepsExpression(model, graph, starts);
  return keepsGraph ? undefined : '/graph';
}

function keepsWindows({ time }: Model, starts: Int32Array): boolean {
  if (!time) return true;
  const { first, last, isRequired } = time.windows;
  return first.every((earliest, item) =>
    starts[item] === NEVER ? !isRequired[item] : starts[item] >= earliest && starts[item] <= last[item],
  );
}

function keepsPieces({ firstPiece }: Model, starts: Int32Array): boolean {
  for (let vertex = 0; firstPiece && vertex + 1 < firstPiece.length; vertex++) {
    for (let piece = firstPiece[vertex]; piece < firstPiece[vertex + 1]; piece++)
      if (starts[piece] < starts[vertex]) return false;
  }
  return true;
}

function keepsClauses({ clauses: { start, entries, need } }: Model, starts: Int32Array): boolean {
  for (let clause = 0; clause < need.length; clause++) {
    let trueCount = 0;
    for (let at = start[clause]; at < start[clause + 1]; at++)
      trueCount += Number(starts[entries[at] >> 1] < NEVER) ^ (entries[at] & 1);
    if (trueCount < need[clause]) return false;
  }
  return true;
}

function keepsArcs({ constraint, time }: Model, graph: Digraph, starts: Int32Array, finishes: Int32Array): boolean {
  const { vertexCount, successors } = graph;
  if (constraint === 'connected') return isConnected(graph, starts);
  const { start, entries } = successors;
  for (let item = 0; item < vertexCount; item++) {
    if ((starts[item] === NEVER) !== (constraint === 'forcing') || start[item] === start[item + 1]) continue;
    let [earliest, latest] = [NEVER, 0];
    for (let arc = start[item]; arc < start[item + 1]; arc++) {
      earliest = Math.min(earliest, finishes[entries[arc]]);
      latest = Math.max(latest, finishes[entries[arc]]);
    }
    const ready = (constraint === 'all-neighbors' ? latest : earliest) + (time?.lag ?? 0);
    const isKept = isNeed(constraint)
      ? ready <= starts[item]
      : constraint === 'forcing'
        ? latest < NEVER
        : earliest === NEVER;
    if (!isKept) return false;
  }
  return true;
}

/** Whether each item that has a start reaches a sink, through items that start no later. */
export function isConnected(graph: Digraph, starts: Int32Array): boolean {
  const isOnPath = (item: number, next: number): boolean =>
    starts[item] < NEVER && (next < 0 || starts[next] <= starts[item]);
  const { forest } = pathsTo(graph, sinksOf(graph), isOnPath);
  for (let item = 0; item < forest.length; item++) if (starts[item] < NEVER && forest[item] === CUT_OFF) return false;
  return true;
}

function keepsExpression({ constraint }: Model, expression: Expression, starts: Int32Array): boolean {
  const chosen = findNeighbors(expression, (item) => starts[item] < NEVER);
  const leftOut = findNeighbors(expression, (item) => starts[item] === NEVER);
  return chosen.every((_, item) => {
    if ((starts[item] === NEVER) !== (constraint === 'forcing')) return true;
    if (constraint === 'conflict') return chosen[item] < 0;
    return leftOut[item] < 0 || (constraint === 'one-neighbor' && chosen[item] >= 0);
  });
}
