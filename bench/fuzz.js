// The tests' comparison of the two ways to read JSON, on many more seeds.
import { compareOnSeed } from '../test/support/bodies.js';
import { head, row } from './measure.js';

const FIRST_SEED = 10_000;
const BODY_COUNT = 200_000;

export async function fuzz() {
  let scanned = 0;
  for (let index = 0; index < BODY_COUNT; index++) scanned += Number(await compareOnSeed(FIRST_SEED + index));
  head('Bodies that both ways read alike', 'Taken by the scanner');
  row(BODY_COUNT, scanned);
}
