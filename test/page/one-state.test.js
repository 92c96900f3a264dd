// What the page shows and what it sends come from one state.
import assert from 'node:assert/strict';
import t from 'tap';
import { NEEDS_BROWSER } from '../support/browser.js';
import { startStage } from '../support/page.js';
import { until } from '../support/processes.js';
import { range, seeded } from '../support/random.js';
import { lines, plan } from '../support/tables.js';

const TABLE = lines(
  'Name,Team,Effort,Value,Risk,Needs',
  'Login,Web,3,1,2,',
  'Billing,Web,4,9,1,Login',
  'Themes,App,2,4,5,',
  'Search,App,5,6,1,',
  'Export,Web,1,2,3,Search',
);
const NAMES = ['Login', 'Billing', 'Themes', 'Search', 'Export'];

let stage;
t.before(async () => (stage = NEEDS_BROWSER.skip || (await startStage())));
t.teardown(() => stage.stop?.());

async function open(table, capacity, options) {
  const user = await stage.visit(options);
  await user.upload('table.csv', table);
  if (capacity) await user.type('Capacity', capacity);
  return user;
}

t.test('a role that is given to another column and taken back returns to the first', NEEDS_BROWSER, async (t) => {
  const { unfold, choose, see, field, proven } = await open(TABLE, '7');
  await unfold('Columns');
  await choose('Size column', 'Risk');
  await see('Value 18 Proven best');
  await choose('Size column', 'Automatic');
  await see('Effort 7 of 7');
  t.equal(await proven(), 'Value 10');
  t.equal(await field('Size column').locator(':checked').textContent(), 'Automatic: Effort');
  t.equal(await field('Group column').count(), 0, 'no role limits a team to one item without saying so');
});

t.test('with no sizes the slider counts items, and a budget can go and come back', NEEDS_BROWSER, async (t) => {
  const { page, example, view, see, press, field, unfold, type, proven, complaints } = await stage.visit();
  await example('A capital budget');
  const best = await proven();
  const sentences = ['at most $1M [2027]', 'at most $1M [2028]', 'at most $600k [2029]', 'at least 10 [Jobs]'];
  for (const sentence of sentences) await press(`Remove The plan has ${sentence.replace(/\[(.*)\]/, 'in $1')}`);
  await unfold('A limit in words');
  for (const sentence of sentences) {
    await type('Limits, typed', sentence);
    await see(`The plan has ${sentence.replace(/\[(.*)\]/, 'in $1')}`);
  }
  await see('15 of at least 10');
  t.equal(await proven(), best);
  await view('Curve');
  await field('Step along the curve').focus();
  await page.keyboard.press('Home');
  await see('Items 2 of 2');
  t.equal(await proven(), 'NPV $820,000');
  t.strictSame(complaints, []);
});

t.test('messages name the controls, the examples differ, and the graph follows the dark', NEEDS_BROWSER, async (t) => {
  const user = await open(TABLE.replace('Login,Web,3', 'Login,Web,'), '7', { colorScheme: 'dark' });
  const { page, see, press, example, proven, view } = user;
  await see('or set “An empty size means” to a number');
  const headlines = [];
  for (const title of ['A backlog', 'A roadmap with teams', 'A capital budget']) {
    await press('Start again');
    await example(title);
    headlines.push(await proven());
    t.notMatch(await page.locator('main').innerText(), /`|[a-z]Column|\bProfit\b/);
  }
  t.strictSame(headlines, ['Business Value 27', 'Value 67.25', 'NPV $1,930,000']);
  await view('Graph');
  const picture = page.getByAltText('The items and their');
  await picture.evaluate((image) => image.decode());
  const lightness = await page.evaluate(
    `(async (bytes) => {
      const pen = new OffscreenCanvas(9, 9).getContext('2d');
      pen.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
      return pen.getImageData(8, 8, 1, 1).data[1];
    })([${[...(await picture.screenshot())]}])`,
  );
  t.ok(lightness < 60, `the picture's ground has the lightness ${lightness}`);
});

t.test('a late answer never replaces a newer one, nor is an old plan called proven', NEEDS_BROWSER, async (t) => {
  const { page, type, see, proven } = await open(TABLE, '7');
  await proven();
  const late = [];
  await page.route('**/v1/solve', (route) =>
    route.request().postData().includes('"capacity":2,') ? late.push(route) : route.continue(),
  );
  await type('Capacity', '2');
  await until(() => late.length > 0);
  await see('Value 10 Updating…');
  await type('Capacity', '9');
  await see('Value 14 Proven best');
  await late[0].continue();
  await see('Leaving it out costs');
  t.equal(await proven(), 'Value 14');
});

const SENTENCES = {
  'Each Team has at most 1 item': 'at most 1 item per [Team]',
  'The plan has at most 6 in Risk': 'at most 6 [Risk]',
  'The plan has at least 2 items': 'at least 2 items',
};
const ACTIONS = [
  ({ type }, { pick }) => type('Capacity', pick(['', '4', '7', '11', 'lots'])),
  ({ type }, { pick }) => type('Scale all capacities', pick(['50%', '100%', '200%'])),
  ({ field, question }, { pick }) => field('Size column', question).selectOption(pick(['', 'none', 'Effort', 'Risk'])),
  ({ field, question }, { pick }) => field('Value column', question).selectOption(pick(['', 'none', 'Value', 'Risk'])),
  ({ field, question }, { pick }) => field('Needs column', question).selectOption(pick(['', 'none'])),
  ({ type }, { pick }) => type('Limits, typed', pick(Object.values(SENTENCES))),
  ({ page }, random) => withAny(page.locator('.question .chips button'), random, (button) => button.click()),
  ({ page }, random) =>
    withAny(page.locator('.grid select'), random, (pin) => pin.selectOption({ index: random.int(0, 2) })),
  ({ page }) => page.getByRole('button', { name: 'Undo', exact: true }).click({ force: true }),
  ({ page }) => page.getByRole('button', { name: 'Redo' }).click({ force: true }),
  async ({ page, see }, { int, pick }) => {
    const column = (await page.locator('.grid th > :first-child').allTextContents()).indexOf(
      pick(['Effort', 'Value', 'Risk']),
    );
    await page.locator('.grid tbody tr').nth(int(0, 4)).locator('td').nth(column).click();
    await page.keyboard.type(`${int(1, 9)}.0\n`);
    await see('changed here');
  },
];

async function withAny(all, random, act) {
  const count = await all.count();
  if (count > 0) await act(all.nth(random.int(0, count - 1)));
}

/** The table and the parameters, from nothing but what the screen says. */
async function askedOn({ page, field, question }) {
  const scale = parseFloat(await field('Scale all capacities').inputValue()) / 100;
  const [capacity, sizeColumn, profitColumn, needsColumn] = await Promise.all(
    ['Capacity', 'Size column', 'Value column', 'Needs column'].map(
      async (label) => (await field(label, question).inputValue()) || undefined,
    ),
  );
  const [headings, ...rows] = await page
    .locator('.grid thead tr, .grid tbody tr')
    .evaluateAll((all) =>
      all.map(({ cells }) =>
        [...cells].map((cell) => (cell.querySelector('option:checked, button') ?? cell.lastChild ?? cell).textContent),
      ),
    );
  const own = TABLE.split('\n')[0]
    .split(',')
    .map((heading) => headings.indexOf(heading));
  const pinned = (side) => NAMES.filter((_, row) => rows[row][2] === side);
  const sentences = await page.locator('.question ul.chips span').allTextContents();
  const limit = sentences.map((sentence) => SENTENCES[sentence].replace(/\d+(?= \[Risk)/, (amount) => amount * scale));
  return [
    lines(...[headings, ...rows].map((cells) => own.map((column) => cells[column]))),
    {
      capacity: capacity && `${capacity * scale}`,
      sizeColumn,
      profitColumn,
      needsColumn,
      limit,
      include: pinned('In'),
      exclude: pinned('Out'),
    },
  ];
}

t.test('after any actions, the plan is the one that the screen asks for', NEEDS_BROWSER, async (t) => {
  const seen = { optimal: 0, infeasible: 0, refused: 0 };
  for (const seed of range(3)) {
    const random = seeded(seed);
    const user = await open(TABLE, '7');
    await user.unfold('Columns', 'A limit in words');
    await user.choose('Fewer changes may cost', 'nothing');
    await user.proven();
    for (const step of range(40)) {
      await random.pick(ACTIONS)(user, random);
      await user.page.locator('.workspace[aria-busy="false"]:not(:has(progress))').waitFor();
      const asked = await askedOn(user);
      const answer = await plan(...asked).catch(() => ({ status: 'refused' }));
      const [headline = ''] = await user.page.locator('.result h2').allInnerTexts();
      const expected = { optimal: ` ${answer.profit} Proven best$`, infeasible: '^No plan is possible', refused: '^$' };
      assert.match(
        headline,
        new RegExp(expected[answer.status]),
        JSON.stringify({ seed, step, headline, answer, asked }),
      );
      seen[answer.status]++;
    }
    t.strictSame(user.complaints, []);
  }
  t.ok(seen.optimal > 60 && seen.infeasible > 0 && seen.refused > 0, JSON.stringify(seen));
});
