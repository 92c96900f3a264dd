// One general solver, in a process of its own. All three are WebAssembly builds, on one thread, with gap 0.
// Only its solve call is timed.
import { createRequire } from 'node:module';
import { timed } from './measure.js';
import { asText } from './program.js';

const PEERS = {
  async HiGHS() {
    const highs = await createRequire(import.meta.url)('highs')();
    return async (program, seconds) => {
      const text = asText(program);
      const { value, ms } = await timed(() =>
        highs.solve(text, { mip_rel_gap: 0, time_limit: seconds, threads: 1, output_flag: false }),
      );
      return { ms, isProven: value.Status === 'Optimal', profit: value.ObjectiveValue };
    };
  },

  async SCIP() {
    const { initMPSolver, MPSolver, MPSolverParameters } = await import('or-tools-wasm/mp-solver');
    await initMPSolver();
    return async (program, seconds) => {
      const solver = MPSolver.CreateSolver('SCIP');
      const { upper, profit: profits, rows } = program;
      const variables = upper.map((most, variable) => solver.IntVar(0, most, `x${variable}`));
      profits.forEach((own, variable) => solver.Objective().SetCoefficient(variables[variable], own));
      for (const { terms, most } of rows) {
        const constraint = solver.Constraint(-solver.infinity(), most);
        for (const [variable, factor] of terms) constraint.SetCoefficient(variables[variable], factor);
      }
      solver.Objective().SetMaximization();
      solver.SetTimeLimit(1000 * seconds);
      const parameters = new MPSolverParameters();
      parameters.SetDoubleParam(MPSolverParameters.RELATIVE_MIP_GAP, 0);
      const { value, ms } = await timed(() => solver.Solve(parameters));
      const profit = value === MPSolver.OPTIMAL || value === MPSolver.FEASIBLE ? solver.Objective().Value() : null;
      solver.delete();
      return { ms, isProven: value === MPSolver.OPTIMAL, profit };
    };
  },

  async 'CP-SAT'() {
    const { CpModel, CpSolver, weightedSum } = await import('or-tools-wasm/cp-sat');
    return async (program, seconds) => {
      const model = new CpModel();
      const { upper, profit, rows } = program;
      const variables = upper.map((most, variable) => model.newIntVar(0, most, `x${variable}`));
      const sum = (terms) =>
        weightedSum(
          terms.map(([variable]) => variables[variable]),
          terms.map(([, factor]) => factor),
        );
      for (const { terms, most } of rows) model.addLinearConstraint(sum(terms), -(2 ** 50), most);
      model.maximize(sum([...profit.entries()]));
      const solver = new CpSolver();
      // On one thread, CP-SAT leaves clauses out of its relaxation unless it is told otherwise.
      const { value, ms } = await timed(() =>
        solver.solve(model, { numSearchWorkers: 1, maxTimeInSeconds: seconds, linearizationLevel: 2 }),
      );
      const status = solver.statusName(value);
      return {
        ms,
        isProven: status === 'OPTIMAL',
        profit: ['OPTIMAL', 'FEASIBLE'].includes(status) ? solver.objectiveValue() : null,
      };
    };
  },
};

const solve = await PEERS[process.argv[2]]();
process.on('message', async ({ program, seconds }) => process.send(await solve(program, seconds)));
process.on('disconnect', () => process.exit());
process.send('ready');
