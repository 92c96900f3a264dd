// The entry point of the thread that runs HiGHS.
import { createRequire } from 'node:module';
import { parentPort } from 'node:worker_threads';
import type { Highs, ModelData } from 'highs';
import type { Model, Report } from './protocol.js';

/** A thread whose WebAssembly memory grew past this is not kept. */
const MOST_BYTES_TO_KEEP = 2 ** 27;

const loadHighs = createRequire(import.meta.url)('highs') as () => Promise<Highs>;
const highs = await loadHighs();

function send(report: Report): void {
  parentPort!.postMessage(report);
}

/** A row for each clause, and a last one for the capacity. */
function describe({ size, profit, capacity, clauses }: Model): ModelData {
  const { start, entries } = clauses;
  const numCols = size.length;
  const numRows = start.length;
  const sized = Array.from(size.keys()).filter((column) => size[column] > 0);
  const rowLower = new Float64Array(numRows).fill(1);
  for (let row = 0; row + 1 < numRows; row++) {
    for (let index = start[row]; index < start[row + 1]; index++) rowLower[row] -= entries[index] & 1;
  }
  rowLower[numRows - 1] = -highs.infinity;
  return {
    numCols,
    numRows,
    sense: highs.constants.objectiveSense.maximize,
    colCost: profit,
    colLower: new Float64Array(numCols),
    colUpper: new Float64Array(numCols).fill(1),
    rowLower,
    rowUpper: rowLower.map((_, row) => (row + 1 < numRows ? highs.infinity : capacity)),
    integrality: new Int32Array(numCols).fill(highs.constants.variableType.integer),
    matrix: {
      format: 'csr',
      numRows,
      numCols,
      starts: [...start, entries.length + sized.length],
      indices: [...entries.map((literal) => literal >> 1), ...sized],
      values: [...entries.map((literal) => 1 - 2 * (literal & 1)), ...sized.map((column) => size[column])],
    },
  };
}

function solve(model: Model): void {
  const { callbackType, modelStatus } = highs.constants;
  const sendSelection = (values: ArrayLike<number>): void =>
    send({ kind: 'selection', values: Uint8Array.from(values, Math.round) });
  let lowest = Infinity;
  highs.withModel(describe(model), (solver) => {
    solver.options.set({ output_flag: false, mip_rel_gap: 0 });
    if (model.start) solver.setSolution({ colValue: Float64Array.from(model.start) });
    solver.run({
      [callbackType.mipImprovingSolution]: ({ data }) => {
        if (data.mip_solution) sendSelection(data.mip_solution);
        return undefined;
      },
      [callbackType.mipInterrupt]: (event) => {
        const bound = event.data.mip_dual_bound;
        if (bound !== undefined && Number.isFinite(bound) && bound < lowest - 0.25)
          send({ kind: 'bound', bound: (lowest = bound) });
        if (highs.memoryBytes > model.memoryBytes) event.interrupt();
        return undefined;
      },
    });
    if (solver.getModelStatus() === modelStatus.infeasible && !model.start) send({ kind: 'bound', bound: -Infinity });
    if (solver.getModelStatus() !== modelStatus.optimal) return;
    sendSelection(solver.getSolution().colValue);
    send({ kind: 'bound', bound: solver.getObjectiveValue() });
  });
}

parentPort!.on('message', (model: Model) => {
  solve(model);
  send({ kind: 'end', isReusable: highs.memoryBytes < MOST_BYTES_TO_KEEP });
});
