// A plan for four teams that changes, on a small table and on a large one, by what is on the screen alone.
import t from 'tap';
import { NEEDS_BROWSER } from '../support/browser.js';
import { planTrain, startStage, trainOf } from '../support/page.js';

const SIZES = [
  { rows: 12, sprints: 3, capacity: 8 },
  { rows: 300, sprints: 6, capacity: 30 },
];

let stage;
t.before(async () => (stage = NEEDS_BROWSER.skip || (await startStage())));
t.teardown(() => stage.stop?.());

const numberIn = (text) => Number(text.replaceAll(',', ''));

/** By the name of each planned card: the list that it is in. */
async function placesOn({ board }) {
  const lists = Object.entries(await board()).filter(([title]) => !title.startsWith('Not planned'));
  return new Map(lists.flatMap(([title, names]) => names.map((name) => [name, title])));
}

const movedBetween = (before, after) => [...before].filter(([name, place]) => after.get(name) !== place).length;

for (const { rows, sprints, capacity } of SIZES) {
  const table = rows > 100 ? trainOf(rows) : trainOf(rows).replace(',40,400,', ',12,60,');
  let saved;

  /** The plan is set up once, and each test opens the file that it was saved in. */
  async function open(options) {
    if (!saved) {
      const first = await stage.visit();
      await planTrain(first, table, sprints, capacity);
      saved = await first.download('Save');
      await first.page.close();
    }
    const user = await stage.visit({ viewport: { width: 1280, height: 1400 }, ...options });
    await user.upload(saved.name, saved.bytes);
    await user.field('The board').waitFor();
    const card = (name) => user.field('The board').getByRole('button', { name: new RegExp(`^${name} `) });
    return { ...user, card, inspector: user.page.getByRole('region', { name: 'The item' }) };
  }
  const test = (title, body, options) =>
    t.test(`${rows} rows: ${title}`, NEEDS_BROWSER, async (t) => {
      const user = await open(options);
      await body(t, user);
      t.strictSame(user.complaints, []);
      await user.page.close();
    });

  test('each stated cost is what pinning then gives, and a pin moves few cards', async (t, user) => {
    const { field, card, see, press, shown } = user;
    const [value, before] = [await shown(), await placesOn(user)];
    const [inPlan, left] = [
      [...before.keys()],
      Object.entries(await user.board()).flatMap(([title, names]) => (title.startsWith('Not') ? names : [])),
    ];
    const names = [...inPlan.filter((_, place) => place % Math.ceil(inPlan.length / 4) === 1), ...left.slice(0, 3)];
    let compared = 0;
    for (const name of names) {
      await card(name).click();
      await see(new RegExp(`^${name}\\..* it (in|out) (costs|gains|is impossible)`), user.inspector);
      const [, verb, amount] = / it (?:in|out) (costs|gains|is impossible) ?([\d,]*(?:\.\d+)?)/.exec(
        await user.inspector.innerText(),
      );
      await field(`Pin ${name}`, user.inspector).selectOption({ label: before.has(name) ? 'Out' : 'In' });
      if (verb === 'is impossible') await see('No plan is possible');
      else {
        await see('keeps to 1 pin');
        const stated = value + (verb === 'costs' ? -1 : 1) * numberIn(amount);
        t.ok(Math.abs((await shown()) - stated) < 0.02, `${name} ${verb} ${amount}`);
        t.ok(movedBetween(before, await placesOn(user)) < 30, 'most cards stay');
        compared++;
      }
      await press('Undo this');
      await field('The plan')
        .getByText(/No plan is possible|keeps to 1 pin/)
        .waitFor({ state: 'detached' });
      t.equal(await shown(), value);
    }
    t.ok(compared >= 4);
    t.strictSame(await placesOn(user), before, 'undoing brings back just the same plan');
  });

  test('the board has lanes, long cards, a search and needs, and a drag picks the team', async (t, user) => {
    const { page, field, card, see, choose, board, shown, seriousFaults } = user;
    const { 'Several periods, Mobile': [long] = [] } = await board();
    t.ok((await card(long).boundingBox()).width > 1.5 * (await field('Sprint 1, Mobile').boundingBox()).width);
    t.equal(await field('The board').getByRole('meter').count(), 4 * sprints);

    await field('Search the board').fill('platform or data');
    const [name] = Object.values(await board()).flat();
    const sprint = (await placesOn(user)).get(name)?.startsWith('Sprint 2') ? 'Sprint 3' : 'Sprint 2';
    await card(name).dragTo(field(`${sprint}, Data`));
    await see('keeps to 1 pin');
    t.equal((await placesOn(user)).get(name), `${sprint}, Data`);
    await card(name).press('Shift+ArrowDown');
    await field(`${sprint}, Platform`).getByText(name, { exact: true }).waitFor();
    await shown();
    await card(name).dragTo(field(`${sprint}, Mobile`));
    await see('cannot be pinned there, since its row does not name “Mobile”');
    await user.press('Close');

    await field('Search the board').fill('');
    await field('The board').getByRole('button', { name: /T-4 ·/ }).click();
    await see(/It needs .* \((Sprint \d|not planned)\)/, user.inspector);
    t.equal(await field('The board').getByText('Needed', { exact: true }).count(), 1);
    t.strictSame(await seriousFaults(), []);

    await choose('Lanes', 'Lanes by Priority', page);
    const [value, places] = [await shown(), await placesOn(user)];
    await page.reload();
    await field('Sprint 1, Could').waitFor();
    t.strictSame([await shown(), await placesOn(user)], [value, places], 'the lanes and the plan are remembered');
  });

  test('a committed plan carries over to next week, where the first sprint drops out', async (t, user) => {
    const { field, press, see, upload, shown, card, download } = user;
    await shown();
    await press('Commit to this plan');
    await see('Nothing has changed.');
    const before = await placesOn(user);
    const done = [...before.keys()].filter((name) => before.get(name).startsWith('Sprint 1'));
    const isDone = (line) => done.some((name) => line.includes(`,${name},`));
    // A long item that has begun has half of its points left.
    const begun = await field('The board')
      .getByRole('button', { name: /until Sprint 2/ })
      .allInnerTexts();
    const halved = (line) => line.replace(/,(40|12),(?=\d)/, (_, points) => `,${points / 2},`);
    const isBegun = (line) => begun.some((text) => text.includes(`${line.split(',')[0]} ·`));
    const next = table
      .split('\n')
      .map((line) => (isDone(line) ? line.replace('To Do', 'Done') : isBegun(line) ? halved(line) : line));
    await upload('week-2.csv', [...next, 'T-999,Urgent fix,To Do,Web,2,90,Must,'].join('\n'), 'Replace the file');
    if (begun.length > 0) await press('Sprint 1 is over');
    await see('Over, and no longer planned: Sprint 1. New: Urgent fix.');
    await see('Done or gone', field('Since you committed'));
    await card('Urgent fix').waitFor();
    await shown();
    const after = await placesOn(user);
    t.ok(after.size > 0 && ![...after.values()].some((place) => place.startsWith('Sprint 1')));
    const open = new Map([...before].filter(([name]) => !done.includes(name)));
    t.ok(movedBetween(open, after) <= begun.length + 8, `${movedBetween(open, after)} of ${open.size} have moved`);
    t.match(`${(await download('Download CSV')).bytes}`, /,selected,period,(finished,)?mode,change\r\n/);
  });

  test('limits read as sentences, differ in one sprint, and are not added if refused', async (t, user) => {
    const { field, question, unfold, choose, type, see, press } = user;
    await unfold('A capacity for each team');
    t.equal(await field('Web', question).inputValue(), `${capacity}`);
    await choose('These capacities are', 'for Sprint 2 alone');
    await type('Web', '3');
    await see(`Team Web has at most ${capacity} in Points, in each period but Sprint 2`);
    await see('Team Web has at most 3 in Points, in Sprint 2');
    await see(/^\d(\.\d+)? of 3$/, field('The board'));

    await unfold('A limit in words');
    await type('Limits, typed', 'at most 5 [Pints]');
    await see(/Nothing was changed.*Pints/);
    await see('Limits (5)');
    await type('Limits, typed', 'at least 1/3 of [Points] where [Priority]="Could"');
    await see('Share of Points (Could) at least 1/3:');
    await press('Remove Priority Could has at least 1/3 of the plan’s Points');
    await see('Limits (5)');
  });

  test('goals come in order, and a clash is marked and mended with a click', async (t, user) => {
    const { page, field, question, unfold, choose, type, see, press, card, seriousFaults } = user;
    await unfold('Must-haves first');
    await choose('Column', 'Team');
    await choose('Word', 'Data');
    await see(
      rows > 100 ? /Of \d+ must-haves, \d+ (do not fit beside the others|have found no room): “/ : /must-haves/,
      field('The plan'),
    );
    t.strictSame(await field('The goals, in order').locator('span').allInnerTexts(), [
      'Must-haves: Team Data',
      'Most Value',
      'Fewest changes',
    ]);
    await press('Remove Must-haves: Team Data');

    await unfold('A capacity for each team');
    await choose('These capacities are', 'for Sprint 1 alone');
    await type('Web', '0');
    await see('Team Web has at most 0 in Points, in Sprint 1');
    const name = table.split('\n')[1].split(',')[1];
    await card(name).click();
    await field(`Pin ${name}`, user.inspector).selectOption({ label: 'Sprint 1' });
    await see(`“${name}” is pinned (Sprint 1).`, field('What clashes'));
    await see('Team Web has at most 0 in Points, in Sprint 1.', field('What clashes'));
    await see('Clashes', card(name));
    await see('Each of these alone makes a plan possible');
    t.equal(await question.getByText('Clashes').count(), 1);
    t.strictSame(await seriousFaults(), []);
    await page.getByRole('button', { name: /^Allow \d more in Points \(Web\), in Sprint 1/ }).click();
    await see('keeps to 1 pin');
    await see(/^Allowed: \d more in Points \(Web\), in Sprint 1/);
    await press('Undo');
    await page.getByRole('button', { name: /^Remove this pin/ }).click();
    await see('items are in');
  });

  test('the limits are ranked, a next best plan is adopted, and the picture is in the table’s words', async (t, user) => {
    const { page, field, view, see, press, shown } = user;
    await shown();
    await view('What would help');
    const [first] = await field('The limits, by what more would buy')
      .getByRole('listitem')
      .first()
      .waitFor()
      .then(() => field('The limits, by what more would buy').getByRole('listitem').allInnerTexts());
    const [, promised] =
      /^\d more in Points \(\w+\), in each period .*buys? .* That plan has Value ([\d,.]+), and/.exec(first) ?? [];
    if (promised) {
      await page
        .getByRole('button', { name: /^Allow \d/ })
        .first()
        .click();
      await see('Allowed: ');
      t.equal(await shown(), numberIn(promised));
    } else t.match([rows, first], [12, /buys nothing/]);

    await view('Next best plans');
    const [, value] = /^Value ([\d,.]+)\. /.exec(
      await page.getByRole('listitem').filter({ hasText: 'This plan' }).first().innerText(),
    );
    await press('Adopt plan 2');
    await see(/keeps to \d\d? pins?/);
    t.equal(await shown(), numberIn(value));

    await view('Graph');
    const picture = page.getByAltText('The items and their');
    const [{ width }] = [await picture.boundingBox(), await press('Zoom in')];
    t.ok((await picture.boundingBox()).width >= 1.4 * width);
    await page.evaluate(`dispatchEvent(new Event('beforeprint'))`);
    t.match(
      await page.locator('.printout').textContent(),
      `Team Web has at most ${capacity} in Points, in each period`,
    );
  });

  test(
    'on a phone, a move’s cost and its undoing are in view',
    async (t, { page, field, see, shown, seriousFaults }) => {
      await shown();
      await field('Sprint 1, Web').getByRole('button').last().press('ArrowRight');
      await see(/^Value (fell|stays|rose)/, field('What the last change did'));
      const { y, height } = await page.getByRole('button', { name: 'Undo this' }).boundingBox();
      t.ok(y > 0 && y + height <= 780);
      t.ok((await field('Not planned, Web').boundingBox()).x < 390);
      t.equal(await page.evaluate('document.documentElement.scrollWidth'), 390);
      t.strictSame(await seriousFaults(), []);
    },
    { viewport: { width: 390, height: 780 }, colorScheme: 'dark' },
  );
}
