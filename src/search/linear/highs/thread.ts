// The entry point of the thread that runs HiGHS.
import { createRequire } from 'node:module';
import { parentPort } from 'node:worker_threads';
import type { Highs, ModelData } from 'highs';
import { listOf } from '../../../graph/digraph.js';
import type { Order, Program, Report } from './protocol.js';
import { trustedTolerance } from './trust.js';

/** A thread whose WebAssembly memory grew past this is not kept. */
const MOST_BYTES_TO_KEEP = 2 ** 27;

const loadHighs = createRequire(import.meta.url)('highs') as () => Promise<Highs>;
const highs = await loadHighs();
// The first solve compiles most of the code.
highs.solve('Maximize\n 5 a + 4 b + 3 c\nSubject To\n 4 a + 3 b + 2 c <= 6\nBinary\n a b c\nEnd', {
  output_flag: false,
  presolve: 'off',
});

function send(report: Report): void {
  parentPort!.postMessage(report);
}

/** A row for each clause, and then one for each limit. */
function describe({ profit, clauses, limits }: Program): ModelData {
  const { start, entries, need } = clauses;
  const starts = Array.from(start);
  const indices = Array.from(entries, (literal) => literal >> 1);
  const values = Array.from(entries, (literal) => 1 - 2 * (literal & 1));
  const rowLower = Array.from(need, (needed, row) =>
    listOf(clauses, row).reduce((rest, literal) => rest - (literal & 1), needed),
  );
  const rowUpper = rowLower.map(() => highs.infinity);
  for (const { amounts, most } of limits) {
    amounts.values.forEach(
      (amount, entry) => amount !== 0 && indices.push(amounts.indices[entry]) && values.push(amount),
    );
    starts.push(indices.length);
    rowLower.push(-highs.infinity);
    rowUpper.push(most);
  }
  const [numCols, numRows] = [profit.length, rowLower.length];
  return {
    numCols,
    numRows,
    sense: highs.constants.objectiveSense.maximize,
    colCost: profit,
    colLower: new Float64Array(numCols),
    colUpper: new Float64Array(numCols).fill(1),
    rowLower,
    rowUpper,
    integrality: new Int32Array(numCols).fill(highs.constants.variableType.integer),
    matrix: { format: 'csr', numRows, numCols, starts, indices, values },
  };
}

/** Says whether it was its iterations that ran out. */
function solve({ program, mostIterations, stop }: Order): boolean {
  const { callbackType, modelStatus } = highs.constants;
  const sendSelection = (values: ArrayLike<number>): void =>
    send({ kind: 'selection', values: Uint8Array.from(values, Math.round) });
  let lowest = Infinity;
  let wantsMore = false;
  highs.withModel(describe(program), (solver) => {
    solver.options.set({ output_flag: false, mip_rel_gap: 0 });
    const tolerance = trustedTolerance(program);
    if (tolerance) solver.options.set({ mip_feasibility_tolerance: tolerance });
    if (program.start) solver.setSolution({ colValue: Float64Array.from(program.start) });
    solver.run({
      [callbackType.mipImprovingSolution]: ({ data }) => {
        if (data.mip_solution) sendSelection(data.mip_solution);
        return undefined;
      },
      [callbackType.mipInterrupt]: (event) => {
        const bound = event.data.mip_dual_bound;
        if (bound !== undefined && Number.isFinite(bound) && bound < lowest - 0.25)
          send({ kind: 'bound', bound: (lowest = bound) });
        wantsMore ||= Number(event.data.mip_total_lp_iterations) >= mostIterations;
        if (wantsMore || highs.memoryBytes > program.memoryBytes || Atomics.load(stop, 0)) event.interrupt();
        return undefined;
      },
    });
    if (solver.getModelStatus() === modelStatus.infeasible && !program.start) send({ kind: 'bound', bound: -Infinity });
    if (solver.getModelStatus() !== modelStatus.optimal) return;
    sendSelection(solver.getSolution().colValue);
    send({ kind: 'bound', bound: solver.getObjectiveValue() });
  });
  return wantsMore;
}

parentPort!.on('message', (order: Order) => {
  const wantsMore = !Atomics.load(order.stop, 0) && solve(order);
  send({ kind: 'end', isReusable: highs.memoryBytes < MOST_BYTES_TO_KEEP, wantsMore });
});
