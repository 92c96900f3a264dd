// The page states nothing untrue and loses no work, also when the service is slow or fails.
import t from 'tap';
import { NEEDS_BROWSER } from '../support/browser.js';
import { startStage } from '../support/page.js';
import { lines } from '../support/tables.js';

const ROWS = ['Login,A-1,Web,3,1,', 'Billing,A-2,Web,4,9,A-1', 'Themes,A-3,App,2,4,', 'Search,A-4,App,5,6,'];
const TABLE = lines('Title,Key,Team,Points,Value,Needs', ...ROWS);
const NUMBERED = lines('Title,Points,Value,Needs', 'Themes,2,4,', 'Login,3,1,', 'Search,5,6,', 'Billing,4,9,2');

let stage;
t.before(async () => (stage = NEEDS_BROWSER.skip || (await startStage())));
t.teardown(() => stage.stop?.());

async function open(table, capacity) {
  const user = await stage.visit();
  const { page } = user;
  await user.upload('table.csv', table);
  if (capacity) await user.type('Capacity', capacity);
  const cell = (name) => page.getByRole('gridcell', { name, exact: true });
  return {
    ...user,
    cell,
    row: (name) => page.getByRole('rowheader', { name }),
    pinOf: (name) =>
      page
        .getByRole('grid')
        .getByLabel(`Pin ${name}`)
        .evaluate(({ selectedOptions }) => selectedOptions[0].text),
    edit: (name, text) =>
      cell(name)
        .first()
        .click()
        .then(() => page.keyboard.type(`${text}\n`)),
  };
}

t.test('with no ids, links and pins follow their rows through a removal and a new file', NEEDS_BROWSER, async (t) => {
  const { page, row, press, choose, upload, see, proven, pinOf } = await open(NUMBERED, '7');
  t.equal(await proven(), 'Value 10');
  await choose('Pin Search', 'Out', page);
  await row('Themes').click();
  await press('Remove the row');
  await see('3 items, 1 link, changed here');
  await row('Billing').click();
  await see('It needs Login.');
  await see('The plan is the same');
  t.strictSame([await pinOf('Search'), await pinOf('Billing')], ['Out', 'Free']);

  const next = lines('Title,Points,Value,Needs', 'Search,5,7,', 'Help,1,1,', 'Login,3,1,', 'Billing,4,9,3');
  await upload('next.csv', next, 'Replace the file');
  await see('You have changed cells here');
  await press('Keep my changes');
  await see('table.csv');
  await upload('next.csv', next, 'Replace the file');
  await press('Replace it all the same');
  await see('The file was replaced. New: Help.');
  t.strictSame([await pinOf('Search'), await pinOf('Help')], ['Out', 'Free']);
  await upload('last.csv', next.replace('Search', 'Find'), 'Replace the file');
  await see('no row is clearly theirs: Search');
});

t.test('the grid holds still while a column is typed down, and links follow new ids', NEEDS_BROWSER, async (t) => {
  const { page, cell, edit, see, choose, proven, pinOf } = await open(`Our backlog\n\n${TABLE}`, '7');
  await choose('Pin Login', 'In', page);
  await edit('A-1', 'B-1');
  await cell('B-1').nth(1).waitFor();
  await page.keyboard.type('B-2\n');
  await cell('B-2').waitFor();
  await page.locator('.workspace[aria-busy=false]').waitFor();
  await see('The plan is the same');
  t.strictSame([await proven(), await pinOf('Login')], ['Value 10', 'In']);

  const headings = () => page.getByRole('columnheader').allInnerTexts();
  const before = await headings();
  await edit('3', 'lots');
  await see('“lots” is not a number');
  t.strictSame(await headings(), before);
  await page.keyboard.type('7\n');
  await cell('7').waitFor();
  t.equal(await cell('9').count(), 1, 'the value beside it is as it was');
});

t.test('a cost that is not proven is not stated as the least there is', NEEDS_BROWSER, async (t) => {
  const { page, row, type, see, proven, field } = await open(TABLE, '7');
  await proven();
  const unproven = ({ goals: [first, ...later], ...answer }) => ({
    ...answer,
    ...{ status: 'feasible', stoppedBy: 'memory', goals: [{ ...first, bound: first.bound + 1 }, ...later] },
  });
  await page.route('**/v1/solve', async (route) =>
    route.fulfill({ json: unproven(await (await route.fetch()).json()) }),
  );
  await type('Capacity', '9');
  await see('Value 14 Not proven');
  await see('The plans are not both proven best.');
  await row('Search').click();
  await see(/Putting it in costs 4 in Value .* is not proven to be the least it can cost/, field('The item'));
  t.match(await field('The plan').innerText(), 'No plan can have more than 15.');
  await page.unrouteAll({ behavior: 'ignoreErrors' });
});

t.test('the cheapest plan counts what an empty size means', NEEDS_BROWSER, async (t) => {
  const { page, type, unfold, choose, see, proven } = await open(lines('id,Points,Value', 'a,7,10', 'b,,6', 'c,,4'));
  await type('An empty size means', '5', page.locator('.trouble'));
  await unfold('Rows', 'The cheapest plan that reaches…');
  await type('An empty value means', '0');
  await choose('in', 'Value');
  await type('to reach', '10');
  await see('The plan has at least 10 in Value');
  t.equal(await proven(), 'Points 7');
});

t.test(
  'capacities for each period replace those for the whole, and a double click removes one',
  NEEDS_BROWSER,
  async (t) => {
    const { page, unfold, field, type, press, see, question } = await open(TABLE);
    await unfold('A capacity for each team');
    await field('Web', question).fill('4');
    await type('App', '5');
    await see('Value 7 Proven best');
    await press('Plan them');
    await field('In each period').check();
    await press('Set the capacities');
    await see('Value 20 Proven best');
    const limits = question.getByText(/^Team \w+ has/);
    t.match(await limits.allInnerTexts(), { length: 2, 0: /Web .* in each period/, 1: /App .* in each period/ });
    await page.locator('.chips button').first().dblclick();
    t.equal(await limits.count(), 1);
  },
);

t.test(
  'a cell that is being changed makes the plan out of date, and goes back if that fails',
  NEEDS_BROWSER,
  async (t) => {
    const { page, cell, edit, see, proven } = await open(TABLE, '7');
    await proven();
    const held = new Promise((resolve) => page.route('**/v1/read*', resolve, { times: 1 }));
    await edit('9', '90');
    await see('Value 10 Updating…');
    for (const name of ['Download CSV', 'Save'])
      t.ok(await page.getByRole('button', { name, exact: true }).isDisabled(), name);
    await (await held).abort();
    await see('That change was not made');
    t.strictSame([await proven(), await cell('90').count()], ['Value 10', 0]);
  },
);

t.test('when a request fails, the plan and the table stay, with a way to try again', NEEDS_BROWSER, async (t) => {
  const { page, cell, edit, type, press, see, proven } = await open(TABLE, '7');
  await edit('9', '19');
  await see('Value 20 Proven best');
  for (const [path, act, before, after] of [
    ['**/v1/solve', () => type('Capacity', '9'), 20, 24],
    ['**/v1/read*', () => edit('19', '29'), 24, 34],
  ]) {
    await page.route(path, (route) => route.abort());
    await act();
    await see(`Value ${before} Out of date`);
    t.equal(await cell(`${after > 30 ? 29 : 19}`).count(), 1);
    await page.unroute(path);
    await press('Try again');
    t.equal(await proven(), `Value ${after}`);
  }
});

t.test('a short search that finds the service busy is tried again with more time', NEEDS_BROWSER, async (t) => {
  const { page, type, see, proven } = await open(TABLE, '7');
  await proven();
  let refusals = 0;
  await page.route('**/v1/solve', (route) => {
    if (route.request().postDataJSON().options.timeLimitMs >= 1000) return route.continue();
    refusals++;
    return route.fulfill({ status: 503, json: { code: 'overloaded', detail: 'Busy.' } });
  });
  await type('Capacity', '9');
  await see('Value 14 Proven best');
  t.ok(refusals > 0);
});

t.test('a refused table shows its row numbers, and a row can be removed from it', NEEDS_BROWSER, async (t) => {
  const { row, press, see, proven, seriousFaults } = await open(TABLE.replace('App,2', 'App,'), '7');
  await see('Row 4, Points: The cell is empty');
  await row('4 Themes').click();
  t.strictSame(await seriousFaults(), []);
  await press('Remove the row');
  t.equal(await proven(), 'Value 10');
});

t.test('the Enter that ends a composition confirms no cell', NEEDS_BROWSER, async (t) => {
  const { page, row, field } = await open(TABLE, '7');
  await row('Login').dblclick();
  await field('Title in row 2').dispatchEvent('keydown', { key: 'Enter', keyCode: 229 });
  await page.keyboard.type('!');
  t.equal(await field('Title in row 2').inputValue(), 'Login!');
});

t.test(
  'the CSV reads back as the same plan where a computed column replaces one of the file',
  NEEDS_BROWSER,
  async (t) => {
    const { unfold, type, see, download, upload } = await open(TABLE, '7');
    await unfold('Sizes and values');
    await type('Computed columns, typed', 'Value:2*[Value]');
    await see('Value 20 Proven best');
    const { name, bytes } = await download('Download CSV');
    t.match(`${bytes}`, /^Title,Key,Team,Points,Value,Needs,selected\r\n/);
    await upload(name, bytes, 'Replace the file');
    await see('The file was replaced');
    await see('Value 20 Proven best');
  },
);
