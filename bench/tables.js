import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readUpload } from '../dist/input/upload.js';
import { DEFAULT_LIMITS } from '../dist/instance/instance.js';
import { range, seeded } from '../test/support/random.js';
import { head, quantile, row, timed } from './measure.js';

const RUNS = 7;
const PLAIN = { capacity: '100000' };
const SCORED = {
  ...PLAIN,
  column: ['Score:[Reach]*[Value]*[Confidence]', 'Days:SWITCH([Shirt],"S",1,"M",3,"L",8)*[Effort]/2'],
  profitColumn: 'Score',
  sizeColumn: 'Days',
  limit: 'at most 900 [Days] per [Team]',
};

function backlog(count) {
  const random = seeded(count);
  const cellsOf = (id) => [
    `APP-${id}`,
    random.int(1, 13),
    random.int(1, 100),
    id > 0 && random.chance(0.5) ? `APP-${random.int(0, id - 1)}` : '',
    random.int(10, 5000),
    random.pick(['50%', '80%', '100%']),
    random.pick(['S', 'M', 'L']),
    `Team ${random.int(1, 200)}`,
  ];
  const rows = range(count).map((id) => cellsOf(id).join());
  return Buffer.from(`Key,Effort,Value,Depends on,Reach,Confidence,Shirt,Team\n${rows.join('\n')}\n`);
}

/** From a table's bytes to the checked instance. BASELINE_PATH names another built checkout, which takes its turns too. */
export async function tables() {
  const { BASELINE_PATH } = process.env;
  const baseline = BASELINE_PATH && (await import(pathToFileURL(join(BASELINE_PATH, 'dist/input/upload.js'))));
  const [small, large] = [backlog(100_000), backlog(1_000_000)];
  const cases = [
    ...(baseline ? [['The baseline, 100,000 rows', baseline.readUpload, small, PLAIN]] : []),
    ['100,000 rows', readUpload, small, PLAIN],
    ['With two computed columns and a limit for each of 200 teams', readUpload, small, SCORED],
    ['The same with 1,000,000 rows', readUpload, large, SCORED],
  ];
  const times = cases.map(() => []);
  // The garbage of the largest would fall on the others, so it goes last.
  for (const turns of [[...cases.keys()].slice(0, -1), [cases.length - 1]]) {
    for (const place of range(RUNS).flatMap(() => turns)) {
      const [, read, body, parameters] = cases[place];
      times[place].push((await timed(() => read({ body, format: 'csv', parameters }, 'solve', DEFAULT_LIMITS))).ms);
    }
  }
  head('Reading a table of eight columns', 'Median, ms', 'Over the first row');
  cases.forEach(([name], place) =>
    row(name, quantile(times[place], 0.5), quantile(times[place], 0.5) / quantile(times[0], 0.5)),
  );
}
