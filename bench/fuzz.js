// The tests' comparisons of the quick and the plain ways to read, on many more seeds.
import { compareOnSeed } from '../test/support/bodies.js';
import { compareRangesOnSeed } from '../test/support/ranges.js';
import { head, row } from './measure.js';

const FIRST_SEED = 10_000;
const INPUT_COUNT = 200_000;

export async function fuzz() {
  head('Format', 'Inputs that both ways read alike', 'Read by the quick way alone');
  for (const [format, compare] of Object.entries({ JSON: compareOnSeed, CSV: compareRangesOnSeed })) {
    let quick = 0;
    for (let index = 0; index < INPUT_COUNT; index++) quick += Number(await compare(FIRST_SEED + index));
    row(format, INPUT_COUNT, quick);
  }
}
