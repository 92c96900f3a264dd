// The one door to the search. Nothing outside this folder imports any other file of it.
export { exactCurve, type Curve } from './circuit/curve.js';
export { Nearby } from './circuit/nearby.js';
export type { Point } from './circuit/passes.js';
export { Incumbent } from './incumbent.js';
export { firstThreshold } from './lagrangian/branch.js';
export { compile } from './lagrangian/compile.js';
export { relaxResidual } from './lagrangian/prices/dual.js';
export type { Residual } from './lagrangian/residual.js';
export { DEFAULT_STRATEGY, optionalNames } from './schedule.js';
export { forSelections, heldNearPlan, Search, withoutHighs, type Strategy } from './search.js';
export { solveModel, type Solution } from './solve.js';
export type { Means } from './context.js';
export { hasRoomToMend, Mender } from './local/mender.js';
