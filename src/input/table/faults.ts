import type { Fault } from '../../generated/types.js';
import { KnapgraphError } from '../../support/errors.js';
import { counted } from '../../support/words.js';

const MOST_FAULTS = 50;
/** So that one column of empty cells does not hide what is wrong in the others. */
const MOST_OF_A_COLUMN = 12;
const MOST_SPELLED_OUT = 10;

function describe({ row, column, detail }: Fault): string {
  return `In row ${row}${column === undefined ? '' : `, column ${JSON.stringify(column.slice(0, 60))}`}: ${detail}`;
}

/** An error in one cell or row. `pointer` names the place in the instance that the table stands for. */
export function badCell(
  pointer: string,
  row: number,
  column: string | undefined,
  detail: string,
  code?: Fault['code'],
): KnapgraphError {
  const fault = { pointer, detail, row, column, ...(code && { code }) };
  return new KnapgraphError('invalid-instance', describe(fault), [fault]);
}

/** Gathers what is wrong with a table, so that it can be mended in one go. */
export class Faults {
  private readonly kept: Fault[] = [];
  private readonly countByColumn = new Map<string | undefined, number>();
  private count = 0;

  add(pointer: string, row: number, column: string | undefined, detail: string, code?: Fault['code']): void {
    // A cell may be read for several purposes.
    if (this.kept.some((fault) => fault.row === row && fault.column === column && fault.detail === detail)) return;
    const earlier = this.countByColumn.get(column) ?? 0;
    this.countByColumn.set(column, earlier + 1);
    this.count++;
    if (earlier < MOST_OF_A_COLUMN && this.kept.length < MOST_FAULTS)
      this.kept.push({ pointer, detail, row, column, ...(code && { code }) });
  }

  throwIfAny(): void {
    if (this.count === 0) return;
    const faults = this.kept.sort((a, b) => a.row! - b.row!);
    const lines = faults.slice(0, MOST_SPELLED_OUT).map(describe);
    if (this.count > lines.length) lines.push(`The table has ${counted(this.count - lines.length, 'more fault')}.`);
    throw new KnapgraphError('invalid-instance', lines.join('\n'), faults);
  }
}
