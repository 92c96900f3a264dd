// Files, their faults, and the views of a plan.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { NEEDS_BROWSER } from '../support/browser.js';
import { endless } from '../support/instances.js';
import { backlogOf, startStage } from '../support/page.js';
import { ROOT } from '../support/processes.js';
import { range } from '../support/random.js';
import { lines } from '../support/tables.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const EXPORT = lines(
  `Summary,Issue key,Status,Story Points,Business Value,${MARKUP},Blocked by`,
  'Sign in,A-1,To Do,3,1,1,',
  `${MARKUP},A-2,To Do,4,2,9,A-1`,
  '=Themes(),A-3,To Do,2,9,4,',
  'Old work,A-4,Done,1,9,9,',
);

let stage;
t.before(async () => (stage = NEEDS_BROWSER.skip || (await startStage())));
t.teardown(() => stage.stop?.());

t.test(
  'a planner corrects a column, pins, reads why and downloads, and markup stays text',
  NEEDS_BROWSER,
  async (t) => {
    const user = await stage.visit();
    const { page, upload, see, press, unfold, choose, type, proven, view, seriousFaults } = user;
    t.strictSame(await seriousFaults(), []);
    await upload(`${MARKUP}.csv`, EXPORT);
    await press('Leave those rows out');
    await see('3 items');
    await unfold('Columns');
    await choose('Value column', MARKUP);
    await type('Capacity', '8');
    t.equal(await proven(), `${MARKUP} 10`);
    await see(`Putting it in costs 5 in ${MARKUP} and displaces “${MARKUP}”.`);
    t.strictSame(await seriousFaults(), []);

    await choose('Pin =Themes()', 'In', page);
    await see(`${MARKUP} 5 Proven best`);
    await see('Putting it in is impossible.');
    const { bytes } = await user.download('Download CSV');
    t.strictSame(`${bytes}`.split('\r\n').slice(1, 5), [
      'Sign in,A-1,To Do,3,1,1,,1',
      `${MARKUP},A-2,To Do,4,2,9,A-1,0`,
      "'=Themes(),A-3,To Do,2,9,4,,1",
      'Old work,A-4,Done,1,9,9,,0',
    ]);
    await press('Copy the request');
    await see('Copied');
    const copied = await stage.service.post('/v1/solve', await page.evaluate('navigator.clipboard.readText()'));
    t.has(copied.body, { profit: 5, selected: ['A-1', 'A-3'] });

    await view('Scenarios');
    await type('Name of the scenario', MARKUP, page);
    await press('Share');
    const guest = await stage.visit({ url: await user.field('Share link').inputValue() });
    await guest.view('Scenarios');
    await guest.press(`Work on ${MARKUP}`);
    await guest.view('Board');
    t.strictSame((await guest.board())['Not planned'], [MARKUP]);

    await view('Curve');
    const chart = page.getByRole('img', { name: 'against capacity' });
    await chart.click({ position: { x: (await chart.boundingBox()).width - 5, y: 50 } });
    await see(`${MARKUP} 14 Proven best`);
    t.equal(await user.field('Capacity').inputValue(), '9');
    t.strictSame(await seriousFaults(), []);
    for (const own of [user, guest]) t.equal(await own.page.locator('main img').count(), 0);
    t.strictSame([...user.complaints, ...guest.complaints], []);
  },
);

t.test('each of the next best plans can be adopted', NEEDS_BROWSER, async (t) => {
  const { page, example, view, press, see, proven } = await stage.visit();
  await example('A backlog');
  const best = await proven();
  await view('Next best plans');
  for (const place of [2, 4, 6]) {
    await see('Adopting a plan');
    const text = await page
      .locator('.alternatives li')
      .nth(place - 2)
      .innerText();
    await press(`Adopt plan ${place}`);
    await see(new RegExp(`^${text.split('.')[0]} (Proven best|Kept steady)`));
    const changes = await page.locator('.changes').innerText();
    const named = [...text.matchAll(/“(.*?)”/g)].map(([, name]) => name);
    t.ok(named.length > 0 && named.every((name) => changes.includes(name)), text);
    await press('Undo');
    await see(`${best} Proven best`);
  }
});

t.test('cells are changed and rows added by keyboard, with subtotals, and all is undone', NEEDS_BROWSER, async (t) => {
  const { page, upload, type, see, press, field, choose, proven, complaints } = await stage.visit();
  const rows = ['Roof;North;1,5 €;4', 'Door;South;2 €;3', 'Wall;North;3 €;5', ';;6,5 €;12'];
  await upload('works.csv', lines('Project;Region;Cost;Value', ...rows));
  await type('Capacity', '5');
  t.equal(await proven(), 'Value 9');
  await page.getByRole('rowheader', { name: 'Door' }).click();
  for (const key of [...range(4).map(() => 'ArrowRight'), '7', 'Enter']) await page.keyboard.press(key);
  await see('Value 12 Proven best');
  await see('3 items, 0 links, changed here');

  await press('Add a row');
  for (const [heading, text] of Object.entries({ Project: 'Gate; "new"', Region: 'south', Cost: '0,5 €', Value: '2' }))
    await field(heading, field('The new row')).fill(text);
  await page.keyboard.press('Enter');
  await see('Value 13 Proven best');
  await choose('Subtotals', 'Subtotals by Region', page);
  await press('Cost');
  await press('Cost');
  const shown = await page
    .locator('.grid tbody tr, .grid tfoot tr')
    .evaluateAll((all) =>
      all.map(({ cells }) => [0, 1, 3, 4].map((place) => cells[place].lastChild.textContent).join('|')),
    );
  t.strictSame(shown, [
    'North|1 of 2|€1.5|4',
    'Wall|Out|3 €|5',
    'Roof|In|1,5 €|4',
    'South|2 of 2|€2.5|9',
    'Door|In|2 €|7',
    'Gate; "new"|In|0,5 €|2',
    'Total in the plan|3 of 4|€4|13',
  ]);
  await page.getByRole('rowheader', { name: 'Door' }).click();
  await press('Remove the row');
  await see('Value 11 Proven best');
  for (const value of [13, 12, 9]) await press('Undo').then(() => see(`Value ${value} Proven best`));
  await press('Redo');
  await see('Value 12 Proven best');
  t.strictSame(complaints, []);
});

t.test('the controls write a count, a share, a score and the cheapest plan', NEEDS_BROWSER, async (t) => {
  const { upload, unfold, choose, type, see, press, field, question, proven } = await stage.visit();
  const rows = ['A,North,$4k,9,1', 'B,North,$3k,8,1', 'C,South,$2k,2,5', 'D,South,$1k,1,0'];
  await upload('works.csv', lines('Project,Region,Cost,Value,Risk', ...rows));
  await type('Capacity', '$7k');
  t.equal(await proven(), 'Value 17');
  await unfold('A budget, a count or a share');
  await choose('By column', 'Region');
  await type('Amount', '1');
  await see('Value 11 Proven best');
  await press('Remove Each Region has at most 1 item');
  await choose('The plan has', 'at least');
  await choose('Of', 'Cost');
  await choose('For', 'South');
  await field('As a share of the plan’s total, such as 40% or 1/3').check();
  await type('Amount', '40');
  await see('Value 12 Proven best');
  await press('Remove Region South has at least 40% of the plan’s Cost');

  await unfold('Sizes and values', 'A score from columns', 'The cheapest plan that reaches…');
  await field('Value', question).fill('2');
  await type('Risk', '-3');
  await see('Plan score:2*[Value]-3*[Risk]');
  await see('Plan score 28 Proven best');
  await choose('in', 'Value');
  await type('to reach', '9');
  await see('Cost $4,000 Proven best');
  t.equal(await field('Risk', question).inputValue(), '-3', 'the score has its weights');
  await type('to reach', '3');
  t.equal(await see('Cost fell by $1,000').then(proven), 'Cost $3,000');
});

t.test('a network gets its roots from a list, and from a row', NEEDS_BROWSER, async (t) => {
  const { page, upload, type, unfold, choose, see, field, proven, complaints } = await stage.visit();
  await upload('heat.csv', readFileSync(join(ROOT, 'examples/heat-network.csv')));
  await type('Capacity', '6');
  await proven();
  await unfold('Links');
  await choose('A chosen item needs', 'a path to a root');
  await see('Name at least one item in “Roots”');
  await choose('Add a root', 'Heating plant', page.locator('.trouble'));
  await see('Value 8 Proven best');
  await page.getByRole('rowheader', { name: 'School' }).click();
  await see('It is joined through Main Street.');
  await page.getByRole('rowheader', { name: 'Park Road' }).click();
  await field('Root').check();
  t.equal(await see('Came in: Park Road').then(proven), 'Value 15');
  t.strictSame(complaints, []);
});

t.test('on a phone, a refusal marks its cells and offers its remedy, in 10,000 rows', NEEDS_BROWSER, async (t) => {
  const user = await stage.visit({ viewport: { width: 360, height: 740 }, colorScheme: 'dark' });
  const { page, complaints, upload, see, press, choose, type, field, proven, seriousFaults } = user;
  await upload('large.csv', backlogOf(10_000).replace(/^(T-7777,.*?,.*?),\d+/m, '$1,'));
  await see('Row 7778, Points: The cell is empty');
  await choose('Show', 'At fault', page);
  await page.locator('td.fault').waitFor();
  t.strictSame(await seriousFaults(), []);
  await type('An empty size means', 'exclude', page.locator('.trouble'));
  await type('Capacity', '9000');
  await proven();
  await page.getByRole('rowheader').first().click();
  await page.keyboard.press('End');
  await page.locator(':focus', { hasText: / 10000$/ }).waitFor();
  t.ok((await page.getByRole('row').count()) < 50, 'only the rows in sight are drawn');
  await field('Search the table').fill('t-7777');
  await see('The table or a setting rules it out.');
  await page.getByLabel(/^Pin .* 7777$/).selectOption('In');
  await see('cannot be pinned there, since the table or a setting rules it out');
  await press('Close');
  t.equal(await page.evaluate('document.documentElement.scrollWidth'), 360);
  t.strictSame(await seriousFaults(), []);
  t.strictSame(complaints, []);
});

t.test('it asks for a key and keeps none, edits a workbook, and stops a long solve', NEEDS_BROWSER, async (t) => {
  const locked = await startStage({ KNAPGRAPH_API_KEYS: 'open-sesame' });
  t.teardown(locked.stop);
  const { page, upload, see, press, type, download, proven } = await locked.visit();
  await upload('backlog.xlsx', readFileSync(join(ROOT, 'examples/backlog.xlsx')));
  await type('API key', 'wrong', page);
  await see('That key was not accepted');
  await type('API key', 'open-sesame', page);
  await see('10 items, 8 links');
  await type('Capacity', '14');
  await proven();
  await page.getByRole('rowheader', { name: 'Dark mode' }).dblclick();
  await page.keyboard.type(' 2\n');
  await see('10 items, 8 links, changed here');
  t.notMatch(`${(await download('Save')).bytes}`, 'sesame');
  await page.reload();
  await type('API key', 'open-sesame', page);
  await see('Dark mode 2');

  await press('Start again');
  await upload('hard.json', JSON.stringify(endless(1000)));
  await press('Search longer');
  await press('Stop and keep the best');
  await page.getByRole('progressbar').waitFor({ state: 'detached' });
  t.match(await page.locator('.summary').innerText(), /^Profit [\d,]+ Not proven[^]*No plan can have more than/);
});
