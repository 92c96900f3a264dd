import type { LongLiterals } from '../../instance/amounts.js';
import type { Limits, Operation } from '../../instance/instance.js';
import type { Parameters } from '../parameters.js';
import type { Warnings } from '../warnings.js';
import type { Sheet } from './cells/sheet.js';

/** What an upload brings to its reader, and what the reader adds to. */
export interface Circumstances {
  readonly parameters: Parameters;
  readonly operation: Operation;
  readonly limits: Limits;
  readonly warnings: Warnings;
  readonly longLiterals: LongLiterals;
}

/** The ways to see an upload as rows: its items, and its links if they stand in a table of their own. */
export interface Sheets {
  readonly items: Sheet[];
  readonly links?: Sheet[];
}
