import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import t from 'tap';
import { launchBrowser, NEEDS_BROWSER } from '../support/browser.js';
import { endless } from '../support/instances.js';
import { ROOT, startService } from '../support/processes.js';
import { range } from '../support/random.js';

const EXPORT = `Summary,Issue key,Status,Story Points,Business Value,Votes,Blocked by
Sign in,A-1,To Do,3,1,1,
<img src=x onerror=alert(1)>,A-2,To Do,4,2,9,A-1
=Themes(),A-3,To Do,2,9,4,
Old work,A-4,Done,1,9,9,
`;

/** A page that notes console errors, dialogs and requests to other origins. */
async function open(t, env, viewport) {
  const [service, browser] = await Promise.all([startService({ KNAPGRAPH_THREADS: 1, ...env }), launchBrowser()]);
  t.teardown(() => Promise.all([browser.close(), service.stop()]));
  const page = await (
    await browser.newContext({ viewport, permissions: ['clipboard-read', 'clipboard-write'] })
  ).newPage();
  page.setDefaultTimeout(20_000);
  const complaints = [];
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('dialog', (dialog) => complaints.push(dialog.message()));
  page.on('request', (request) => new URL(request.url()).origin !== service.url && complaints.push(request.url()));
  await page.goto(`${service.url}/plan`);
  return {
    service,
    page,
    complaints,
    upload: (name, text) =>
      page.getByLabel('Choose a file').setInputFiles({ name, mimeType: '', buffer: Buffer.from(text) }),
    see: (text) => page.getByText(text).first().waitFor(),
    press: (name) => page.getByRole('button', { name, exact: true }).click(),
    async audit(state) {
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      t.strictSame(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        [],
        `${state} is accessible`,
      );
    },
  };
}

t.test(
  'a planner uploads an export, corrects a column, plans, pins, reads why, and downloads',
  NEEDS_BROWSER,
  async (t) => {
    const { service, page, complaints, upload, see, press, audit } = await open(t);
    await audit('the start');
    await upload('export.csv', EXPORT);
    await press('Leave those rows out');
    await see('3 items');
    await page.getByLabel('Role of Votes').selectOption('profit');
    await page.getByLabel('Capacity').fill('8');
    await page.keyboard.press('Enter');
    await see('Profit 10 Proven best');
    await see('Putting it in costs 5 in profit and displaces “<img src=x onerror=alert(1)>”.');
    await audit('the plan');

    await press('Pin in: =Themes()');
    await see('Profit 5 Proven best');
    await see('Putting it in is impossible.');
    const [download] = await Promise.all([page.waitForEvent('download'), press('Download CSV')]);
    t.equal(download.suggestedFilename(), 'export-plan.csv');
    t.strictSame(
      readFileSync(await download.path(), 'utf8')
        .split('\r\n')
        .slice(1, 4),
      [
        'Sign in,A-1,To Do,3,1,1,,1',
        '<img src=x onerror=alert(1)>,A-2,To Do,4,2,9,A-1,0',
        "'=Themes(),A-3,To Do,2,9,4,,1",
      ],
    );
    await press('Copy the request');
    await see('Copied');
    t.has((await service.post('/v1/solve', await page.evaluate('navigator.clipboard.readText()'))).body, {
      profit: 5,
      selected: ['A-1', 'A-3'],
    });

    await page.getByText('Next best plans').click();
    await see('This plan costs 1 in profit and displaces “Sign in”.');
    await page.getByText('Graph', { exact: true }).click();
    t.ok(
      await page
        .getByAltText('The items and their')
        .evaluate((image) => image.decode().then(() => image.naturalWidth > 300)),
    );
    await page.getByText('Curve', { exact: true }).click();
    const chart = page.getByRole('img', { name: 'Profit against capacity' });
    await chart.click({ position: { x: (await chart.boundingBox()).width - 5, y: 50 } });
    await see('Profit 14 Proven best');
    t.equal(await page.getByRole('textbox', { name: 'Capacity' }).inputValue(), '9');
    await audit('the curve');
    t.strictSame(complaints, []);
  },
);

t.test(
  'on a phone, a refusal marks its cells and offers its remedy, and 10,000 rows can be searched',
  NEEDS_BROWSER,
  async (t) => {
    const { page, complaints, upload, see, press, audit } = await open(t, {}, { width: 360, height: 740 });
    const rows = range(10_000).map(
      (id) => `T${id},${id === 7777 ? '' : 1 + (id % 13)},${1 + (id % 17)},${id % 3 ? '' : `T${id + 1}`}`,
    );
    await upload('large.csv', ['id,size,profit,needs', ...rows.slice(0, -1)].join('\n'));
    await see('Row 7779, size: The cell is empty');
    t.equal(await page.locator('td.fault').count(), 1);
    await audit('a refusal');
    await page.locator('.trouble').getByLabel('An empty size means').fill('exclude');
    await page.keyboard.press('Enter');
    await page.getByLabel('Capacity').fill('9000');
    await page.keyboard.press('Enter');
    await see('1 to 25 of 9,999');
    await page.getByLabel('Search the items').fill('t999');
    await press('Size');
    await see(/^(Leaving it out|Putting it in) costs/);
    t.strictSame((await page.locator('.items tbody th').allInnerTexts()).slice(0, 2), ['T9997', 'T9998']);
    t.equal(await page.evaluate('document.documentElement.scrollWidth'), 360);
    await audit('the plan on a phone');
    t.strictSame(complaints, []);
  },
);

t.test('it asks for a key, takes a workbook, and stops a long solve with its best kept', NEEDS_BROWSER, async (t) => {
  const { page, upload, see, press } = await open(t, { KNAPGRAPH_API_KEYS: 'open-sesame' });
  await upload('backlog.xlsx', readFileSync(join(ROOT, 'examples/backlog.xlsx')));
  for (const [key, outcome] of [
    ['wrong', 'That key was not accepted'],
    ['open-sesame', '10 items, 8 links'],
  ]) {
    await page.getByLabel('API key').fill(key);
    await page.keyboard.press('Enter');
    await see(outcome);
  }
  await press('Start again');
  await upload('hard.json', JSON.stringify(endless(1000)));
  await press('Stop and keep the best');
  await page.getByRole('progressbar').waitFor({ state: 'detached' });
  t.match(await page.locator('.summary').innerText(), /^Profit [\d,]+ Not proven[^]*No plan can have more than/);
});
