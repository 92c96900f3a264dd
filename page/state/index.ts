// The page's one state. Every control shows a part of a `SavedPlan`, and every request is derived from it.
export type { Pin, Question, SavedPlan, Settings, Source } from './plan.js';
export * from './cells.js';
export * from './differences.js';
export * from './edits.js';
export * from './formulas.js';
export * from './history.js';
export * from './matching.js';
export * from './plan.js';
export * from './request.js';
export * from './saved.js';
export * from './source.js';
