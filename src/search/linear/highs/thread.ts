// The entry point of the thread that runs HiGHS.
import { createRequire } from 'node:module';
import { parentPort } from 'node:worker_threads';
import type { Highs, ModelData } from 'highs';
import type { Order, Task, Report } from './protocol.js';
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

function describe({ profit, rows }: Task): ModelData {
  const [starts, indices, values]: number[][] = [[0], [], []];
  for (const { amounts } of rows) {
    amounts.values.forEach(
      (amount, entry) => amount !== 0 && indices.push(amounts.indices[entry]) && values.push(amount),
    );
    starts.push(indices.length);
  }
  const rowLower = rows.map(({ most, isEquation }) => (isEquation ? most : -highs.infinity));
  const rowUpper = rows.map(({ most }) => most);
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
function solve({ task, mostIterations, stop }: Order): boolean {
  const { callbackType, modelStatus } = highs.constants;
  const sendSelection = (values: ArrayLike<number>): void =>
    send({ kind: 'selection', values: Uint8Array.from(values, Math.round) });
  let lowest = Infinity;
  let wantsMore = false;
  highs.withModel(describe(task), (solver) => {
    solver.options.set({ output_flag: false, mip_rel_gap: 0 });
    const tolerance = trustedTolerance(task);
    if (tolerance) solver.options.set({ mip_feasibility_tolerance: tolerance });
    if (task.start) solver.setSolution({ colValue: Float64Array.from(task.start) });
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
        if (wantsMore || highs.memoryBytes > task.memoryBytes || Atomics.load(stop, 0)) event.interrupt();
        return undefined;
      },
    });
    if (solver.getModelStatus() === modelStatus.infeasible && !task.start) send({ kind: 'bound', bound: -Infinity });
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
