// The parts of branch and cut, each by itself.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import t from 'tap';
import { chosen, leftOut } from '../../dist/model/clauses.js';
import { FREE } from '../../dist/model/propagator.js';
import { SEPARATORS } from '../../dist/search/linear/brancher.js';
import { Domain } from '../../dist/search/linear/domain.js';
import { blankOf, keepsRows, programOn } from '../../dist/search/linear/program.js';
import { Relaxation } from '../../dist/search/linear/relaxation.js';
import { programOfWays } from '../../dist/search/time/program.js';
import { TUNING } from '../../dist/search/tuning.js';
import { Meter } from '../../dist/support/meter.js';
import { sparseOf, withoutZeros } from '../../dist/support/sparse.js';
import { SHAPES, smallRequests, withOddBudgets } from '../support/instances.js';
import { assertExact } from '../support/oracle.js';
import { feasiblePlans, smallPlans, train } from '../support/plans.js';
import { range, seeded } from '../support/random.js';
import { alone, aloneAbovePlain, modelOf, property, solveWith, tuned } from '../support/solver.js';

const highs = await createRequire(import.meta.url)('highs')();
const means = { meter: new Meter(), tuning: TUNING };

/** Some rows are knapsacks, some have amounts of both signs, and some only say that two columns exclude each other. */
function randomRow({ int, pick, chance, shuffle }, width, most) {
  const pair = shuffle(range(width)).slice(0, 2);
  const amountOf = pick([
    () => (chance(0.7) ? int(1, most) : 0),
    () => (chance(0.5) ? int(-most, most) : 0),
    (column) => Number(pair.includes(column)),
  ]);
  const amounts = Float64Array.from(range(width), amountOf);
  amounts[pair[0]] ||= 1;
  const gains = amounts.reduce((sum, amount) => sum + Math.max(0, amount), 0);
  return { amounts: withoutZeros(sparseOf(amounts)), most: Math.floor((gains * int(50, 70)) / 100) };
}

function randomProgram(random, width, height, most = 30) {
  const profit = Float64Array.from(range(width), () => random.int(-10, 50));
  const rows = range(height).map(() => randomRow(random, width, most));
  return programOn({ size: new Float64Array(width), profit }, Int32Array.from(range(width)), rows);
}

const sumAt = ({ indices, values }, point) => indices.reduce((sum, column, at) => sum + values[at] * point[column], 0);

function pointsOf(program) {
  const width = program.profit.length;
  const all = range(2 ** width).map((code) => Uint8Array.from(range(width), (column) => (code >> column) & 1));
  return all.filter((point) => keepsRows(program, point));
}

function linearOptimum(profit, rows, values) {
  const sum = ({ indices, values }) => [...indices].map((column, at) => `+ ${values[at]} x${column}`).join(' ');
  const bounds = [...values].map((value, column) => (value === FREE ? `x${column} <= 1` : `x${column} = ${value}`));
  const constraints = rows.map(({ amounts, most }) => `${sum(amounts)} <= ${most}`);
  const lines = ['Maximize', sum(sparseOf(profit)), 'Subject To', ...constraints, 'Bounds', ...bounds, 'End'];
  const { Status, ObjectiveValue } = highs.solve(lines.join('\n').replaceAll('+ -', '- '), { output_flag: false });
  return Status === 'Optimal' ? ObjectiveValue : -Infinity;
}

t.test('the simplex method agrees with HiGHS, while columns are fixed and freed and rows come and go', (t) => {
  const seen = { infeasible: 0, dropped: 0 };
  for (const seed of range(40)) {
    const random = seeded(seed);
    const [width, height] = [random.int(5, 40), random.int(1, 30)];
    const program = randomProgram(random, width, height);
    const [values, rows, starts] = [blankOf(program), [...program.rows], []];
    const tuning = tuned({ linear: { idleSolves: 2, idleSolvesOfCut: Infinity } });
    const relaxation = new Relaxation(program, values, { ...means, tuning });
    for (const step of range(15)) {
      const before = relaxation.simplex.lines;
      const odds = random.pick([0, 0.1, 0.4]);
      values.set(range(width).map(() => (random.chance(odds) ? random.int(0, 1) : FREE)));
      if (step > 0) relaxation.resume(random.pick(starts));
      if (random.chance(0.3)) relaxation.addCuts([rows[rows.push(randomRow(random, width, 30)) - 1]]);
      const [ours, theirs] = [relaxation.solve(-1e4), linearOptimum(program.profit, rows, values)];
      assert.ok(theirs === -Infinity ? ours < -1e4 : ours > theirs - 1e-6 && ours < theirs + 1e-3, `${seed}: ${ours}`);
      starts.push(relaxation.simplex.save());
      seen.infeasible += Number(theirs === -Infinity);
      seen.dropped += Number(before.some(({ place }) => place < 0));
    }
  }
  t.ok(seen.infeasible > 30 && seen.dropped > 30, JSON.stringify(seen));
  t.end();
});

t.test(
  'a solve goes on where the running profit has drifted below the cutoff, and the bound has not',
  property(range(50), (seed) => {
    const program = randomProgram(seeded(seed), 20, 8);
    const values = blankOf(program);
    const cutoff = linearOptimum(program.profit, program.rows, values) - 0.001;
    // As cuts, all rows are in from the start, so that nothing factors the basis again and wipes the drift out.
    const relaxation = new Relaxation({ ...program, rows: [], cuts: program.rows }, values, means);
    const { simplex } = relaxation;
    simplex.objective -= 0.9 / simplex.profitScale;
    assert.ok(relaxation.solve(cutoff) >= cutoff);
    for (const { amounts, most } of program.rows) assert.ok(sumAt(amounts, relaxation.point) <= most + 1e-4);
  }),
);

t.test(
  'the domain forces only what every selection has, and going back restores it',
  property(range(200), (seed) => {
    const random = seeded(seed);
    const program = randomProgram(random, 8, 5);
    const all = pointsOf(program);
    const domain = new Domain(program, means.meter);
    const [before, length] = [[...domain.values], domain.length];
    for (const first of range(8)) {
      const columns = [first, random.int(0, 7), random.int(0, 7)];
      const assumed = columns.map((column) => [column, Number(random.chance(0.7))]);
      const points = all.filter((point) => assumed.every(([column, value]) => point[column] === value));
      const isPossible = domain.assume(assumed.map(([column, value]) => (value ? chosen : leftOut)(column)));
      assert.ok(isPossible || points.length === 0);
      for (const point of points)
        domain.values.forEach((value, column) => assert.ok([FREE, point[column]].includes(value)));
      domain.retract(length);
      assert.deepEqual([...domain.values], before);
    }
  }),
);

const FAMILIES = {
  'small numbers': (seed) => randomProgram(seeded(seed), 10, 6),
  'large numbers': (seed) => randomProgram(seeded(seed), 10, 6, 2 ** 36),
  'items with several ways': (seed) =>
    programOfWays(modelOf(train({ seed, count: 4, teamCount: 1, periodCount: 2 })), means.meter),
};

for (const [name, separatorOf] of Object.entries(SEPARATORS)) {
  for (const [family, programOf] of Object.entries(FAMILIES)) {
    t.test(`${name} on ${family} cut off points of the relaxation, and no selection`, (t) => {
      let cutCount = 0;
      for (const program of range(300).map(programOf)) {
        const domain = new Domain(program, means.meter);
        const relaxation = new Relaxation(program, domain.values, means);
        relaxation.solve(-1e4);
        const cuts = separatorOf(program, means, domain)(relaxation.point);
        const points = cuts.length > 0 ? pointsOf(program) : [];
        for (const { amounts, most } of cuts) assert.ok(points.every((point) => sumAt(amounts, point) <= most));
        cutCount += cuts.filter(({ amounts, most }) => sumAt(amounts, relaxation.point) > most + 1e-6).length;
      }
      t.ok(cutCount >= 10, `${cutCount} cuts`);
      t.end();
    });
  }
}

/** Small problems are solved before cuts and neighborhoods are due, so these begin at once. */
function eager({ tuning = TUNING, ...strategy }) {
  const changes = { cuts: { firstWait: 0, waitPerColumn: 0 }, rins: { firstWork: 300, workPerColumn: 0 } };
  return { ...strategy, tuning: tuned({ ...changes, decompositions: tuning.decompositions }) };
}

for (const most of [12, 2 ** 30, 2 ** 48]) {
  t.test(
    `with cuts from the start, branch and cut agrees with enumeration on numbers up to ${most}`,
    property(smallRequests(SHAPES, 400, { counts: [8, 12], most }), async (plain, seed) => {
      const request = withOddBudgets(plain, seeded(seed), most);
      assertExact(request, await solveWith(request, eager(alone(0, 'branch and cut'))));
    }),
  );
}

t.test(
  'and on plans over periods',
  property(smallPlans(400, 11), async (request) => {
    const { stoppedBy, profit } = await solveWith(request, eager(aloneAbovePlain('branch and cut')));
    assert.deepEqual([stoppedBy, profit], ['proof', feasiblePlans(request)[0]?.profit], JSON.stringify(request));
  }),
);
