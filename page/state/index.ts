// The page's one state. Every control shows a part of a `SavedPlan`, and every request is derived from it.
export type { Easing, Pin, Question, SavedPlan, Selection, Settings, Source, View } from './plan.js';
export * from './cells.js';
export * from './edits.js';
export * from './goals.js';
export * from './history.js';
export * from './matching.js';
export * from './periods.js';
export * from './plan.js';
export * from './request.js';
export * from './saved.js';
export * from './selections.js';
export * from './sentences.js';
export * from './source.js';
