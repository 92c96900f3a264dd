// One general solver, in a process of its own. All three are WebAssembly builds, on one thread, with gap 0.
// Each gets the textbook model, and only its solve call is timed.
import { createRequire } from 'node:module';
import { timed } from './measure.js';

/** Each row reads: x[item] ≤ the sum of x over `needs`. */
function rowsOf({ constraint, items, graph }) {
  const needs = items.map(() => new Set());
  for (const [tail, head] of graph.edges) needs[tail].add(head);
  if (constraint === 'one-neighbor')
    return needs.flatMap((set, item) => (set.size > 0 ? [{ item, needs: [...set] }] : []));
  return needs.flatMap((set, item) => [...set].map((head) => ({ item, needs: [head] })));
}

const PEERS = {
  async HiGHS() {
    const highs = await createRequire(import.meta.url)('highs')();
    return async (request, seconds) => {
      const sum = (field) => request.items.map((item) => `+ ${item[field]} x${item.id}`).join('\n');
      const rows = rowsOf(request).map(({ item, needs }) => `x${item} - x${needs.join(' - x')} <= 0`);
      const text = [
        'Maximize',
        sum('profit'),
        'Subject To',
        `${sum('size')} <= ${request.capacity}`,
        ...rows,
        'Binary',
        ...request.items.map(({ id }) => `x${id}`),
        'End',
      ];
      const { value, ms } = await timed(() =>
        highs.solve(text.join('\n'), { mip_rel_gap: 0, time_limit: seconds, threads: 1, output_flag: false }),
      );
      return { ms, isProven: value.Status === 'Optimal', profit: value.ObjectiveValue };
    };
  },

  async SCIP() {
    const { initMPSolver, MPSolver, MPSolverParameters } = await import('or-tools-wasm/mp-solver');
    await initMPSolver();
    return async (request, seconds) => {
      const solver = MPSolver.CreateSolver('SCIP');
      const chosen = request.items.map(({ id }) => solver.BoolVar(`x${id}`));
      const capacity = solver.Constraint(0, request.capacity);
      for (const { id, size, profit } of request.items) {
        capacity.SetCoefficient(chosen[id], size);
        solver.Objective().SetCoefficient(chosen[id], profit);
      }
      for (const { item, needs } of rowsOf(request)) {
        const constraint = solver.Constraint(-solver.infinity(), 0);
        constraint.SetCoefficient(chosen[item], 1);
        for (const other of needs) constraint.SetCoefficient(chosen[other], -1);
      }
      solver.Objective().SetMaximization();
      solver.SetTimeLimit(1000 * seconds);
      const parameters = new MPSolverParameters();
      parameters.SetDoubleParam(MPSolverParameters.RELATIVE_MIP_GAP, 0);
      const { value, ms } = await timed(() => solver.Solve(parameters));
      const profit = value === MPSolver.OPTIMAL || value === MPSolver.FEASIBLE ? solver.Objective().Value() : 0;
      solver.delete();
      return { ms, isProven: value === MPSolver.OPTIMAL, profit };
    };
  },

  async 'CP-SAT'() {
    const { CpModel, CpSolver, weightedSum } = await import('or-tools-wasm/cp-sat');
    return async (request, seconds) => {
      const model = new CpModel();
      const chosen = request.items.map(({ id }) => model.newBoolVar(`x${id}`));
      const sum = (field) =>
        weightedSum(
          chosen,
          request.items.map((item) => item[field]),
        );
      for (const { item, needs } of rowsOf(request))
        model.addBoolOr([chosen[item].not(), ...needs.map((other) => chosen[other])]);
      model.addLinearConstraint(sum('size'), 0, request.capacity);
      model.maximize(sum('profit'));
      const solver = new CpSolver();
      // On one thread, CP-SAT leaves clauses out of its relaxation unless it is told otherwise.
      const { value, ms } = await timed(() =>
        solver.solve(model, { numSearchWorkers: 1, maxTimeInSeconds: seconds, linearizationLevel: 2 }),
      );
      const status = solver.statusName(value);
      return {
        ms,
        isProven: status === 'OPTIMAL',
        profit: ['OPTIMAL', 'FEASIBLE'].includes(status) ? solver.objectiveValue() : 0,
      };
    };
  },
};

const solve = await PEERS[process.argv[2]]();
process.on('message', async ({ request, seconds }) => process.send(await solve(request, seconds)));
process.on('disconnect', () => process.exit());
process.send('ready');
