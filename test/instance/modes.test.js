import t from 'tap';
import { checkInstance } from '../../dist/instance/check.js';
import { warningsAbout } from '../../dist/instance/doubts.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { verify } from '../../dist/index.js';
import { range } from '../support/random.js';
import { solve } from '../support/solver.js';

const periods = ['Q1', 'Q2', 'Q3'].map((name) => ({ name, capacity: 10 }));
const planOf = (item, rest) => ({
  periods,
  items: [
    { id: 'a', ...item },
    { id: 'b', size: 1 },
  ],
  ...rest,
});
const timed = (rule) => planOf({ size: 1 }, { rules: [{ if: ['a'], of: ['b'], atLeast: 1, lag: 1, ...rule }] });

t.test('each fault has a pointer and a remedy', async (t) => {
  const stages = [{ size: 1 }, { size: 2 }];
  const cases = [
    [planOf({ size: 1, modes: [] }), '/items/0/modes', /at least one mode/],
    [planOf({ size: 1, modes: [{ name: 1 }, { name: '1' }] }), '/items/0/modes/1/name', /its own name/],
    [planOf({ size: 1, modes: [{ name: '' }] }), '/items/0/modes/0/name', /empty/],
    [planOf({ modes: [{ name: 'x' }] }), '/items/0/modes/0/size', /Neither this mode nor its item/],
    [planOf({ stages, duration: 2 }), '/items/0/stages', /Keep one/],
    [planOf({ size: 1, modes: [{ name: 'x', stages }] }), '/items/0/modes/0/stages', /across an item and its mode/],
    [planOf({ stages, modes: [{ name: 'x', size: 1 }] }), '/items/0/modes/0/size', /Keep one/],
    [planOf({ stages: [] }), '/items/0/stages', /Give a stage/],
    [
      planOf({ modes: [{ name: 'x', stages: [{}, { uses: { crew: 1 } }] }] }),
      '/items/0/modes/0/stages/1/uses/crew',
      /no budget/,
    ],
    [planOf({ size: 1, startsIn: ['Q1', 'Q9'] }), '/items/0/startsIn/1', /Use one of/],
    [planOf({ size: 1, startsIn: [] }), '/items/0/startsIn', /Name a period/],
    [planOf({ size: 1, duration: 2 }, { periods: undefined, capacity: 1 }), '/items/0/duration', /Add `periods`/],
    [
      planOf({ size: 1, quantity: 2, modes: [{ name: 'x' }] }, { periods: undefined, capacity: 1 }),
      '/items/0/quantity',
      /beside modes/,
    ],
    [planOf({ size: 1, duration: 2 }, { constraint: 'connected', roots: ['b'] }), '/items/0', /under connected/],
    [timed({ if: undefined }), '/rules/0/if', /Name just that item/],
    [timed({ atMost: 1 }), '/rules/0/atMost', /rule of its own/],
    [timed({ atLeast: undefined }), '/rules/0/atLeast', /how many/],
    [{ ...timed(), periods: undefined, capacity: 1 }, '/rules/0/lag', /Add `periods`/],
  ];
  for (const [request, pointer, detail] of cases) await t.rejects(solve(request), { errors: [{ pointer, detail }] });
  const chosen = planOf({ size: 1, modes: [{ name: 'x' }] }, { selected: ['a'], placed: ['Q1'] });
  await t.rejects(verify(chosen), { detail: /needs a mode.*"x"/ });
  await t.rejects(verify({ ...chosen, modes: ['y'] }), { detail: /has no mode "y"/ });
});

t.test('too many ways are refused before they are made', async (t) => {
  await t.rejects(solve(planOf({ size: 1, duration: 2 ** 40 })), { code: 'limit-exceeded', detail: /5000000/ });
});

t.test('an item that cannot be planned gets a warning with the cause', async (t) => {
  const warningOf = (item) => warningsAbout(checkInstance(planOf(item), 'solve', DEFAULT_LIMITS), 'solve').join();
  t.match(warningOf({ size: 1, duration: 4 }), /takes 4 periods, and the plan has 3/);
  t.match(warningOf({ size: 1, duration: 2, startsIn: ['Q3'] }), /its dates leave no start/);
  t.match(
    warningOf({ modes: [{ name: 'x', stages: [{ size: 1 }, { size: 11 }] }] }),
    /as "x", its size is 11 in its period 2/,
  );
  t.equal(warningOf({ size: 30, duration: 3 }), '');
});

t.test('what is spread adds up exactly, or else within a stated tolerance', async (t) => {
  const thirds = { periods: periods.map(({ name }) => ({ name, capacity: 0.1 })), options: { exact: true } };
  const items = [0.1, 0.2].map((size, id) => ({ id, size, duration: 3 }));
  t.hasStrict(await solve({ ...thirds, items }), {
    profit: 2,
    size: 0.3,
    periods: range(3).map(() => ({ size: 0.1 })),
  });
  t.hasStrict(await solve({ ...thirds, items, objective: 'size' }), { profit: 0.3 });
  t.hasStrict(await solve({ ...thirds, items: items.with(0, { ...items[0], size: 0.1000000001 }) }), { profit: 1 });

  const many = {
    periods: range(60).map((name) => ({ name, capacity: 60 })),
    items: range(60).map((id) => ({ id, size: id + 1, duration: id + 1 })),
  };
  const { profit, size, tolerance } = await solve(many);
  t.ok(profit === 60 && Math.abs(size - 1830) <= tolerance.size && tolerance.size < 1e-5, JSON.stringify(tolerance));
});

t.test('verify says what is wrong with the time of an item', async (t) => {
  const request = { ...timed({ name: 'first b' }), selected: ['a', 'b'], placed: ['Q3', 'Q3'] };
  Object.assign(request.items[0], { duration: 2, startsIn: ['Q1'] });
  t.strictSame(
    (await verify(request)).violations.map(({ kind, detail }) => `${kind}: ${detail}`),
    [
      'duration: "a" takes 2 periods from "Q3", but the plan ends with "Q3".',
      'startsIn: "a" takes 2 periods from "Q3", but it may start only in "Q1".',
      'rule: The rule "first b" wants at least 1 of "b" finished 1 period before the start of "a", but 0 are.',
    ],
  );
});
