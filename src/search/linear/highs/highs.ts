import type { Context, Technique } from '../../context.js';
import { keepsRows, offerTo, valuesOf } from '../program.js';
import { extentOf, programOf } from '../programs.js';
import { fitsHighs, prepareHighs, runHighs } from './run.js';

/**
 * However small its allowance, a run takes about half a second, and nothing stops it before it has solved its root. So it
 * waits, and is loaded while the others take their turns.
 */
export const HIGHS: Technique = {
  name: 'HiGHS',
  begin: () => (context) => {
    const { meter, tuning, allowance } = context;
    const work = meter.work + allowance;
    if (work >= tuning.highs.workBeforeLoading) prepareHighs();
    if (work < tuning.highs.workBeforeRunning) return true;
    const extent = extentOf(context);
    return extent < Infinity && (allowance < tuning.highs.waitPerSquaredExtent * extent ** 2 || askHighs(context));
  },
};

/** Hands what is left to HiGHS, with the incumbent as its start. Of a network it gets a relaxation, with the first cuts. */
async function askHighs(context: Context): Promise<boolean> {
  const { incumbent, meter, allowance } = context;
  const program = programOf(context);
  if (!program) return false;
  const start = Uint8Array.from(valuesOf(program, incumbent.ways ?? []), (value) => Number(value === 1));
  const rows = [...program.rows, ...program.cuts];
  const task = {
    profit: program.profit,
    rows,
    start: keepsRows({ ...program, rows }, start) ? start : undefined,
    memoryBytes: meter.freeBytes,
  };
  if (!fitsHighs(task)) return false;
  incumbent.noteHighs();
  const wantsMore = await runHighs(
    task,
    {
      onSelection: (values) => offerTo(incumbent, program, values),
      onBound: (bound) => incumbent.prove(program.fixedProfit + Math.floor(bound)),
      isSatisfied: () => incumbent.isSettled,
    },
    meter,
    allowance,
  );
  if (wantsMore) meter.spend(allowance);
  return wantsMore;
}
