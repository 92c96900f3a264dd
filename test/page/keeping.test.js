// What goes wrong with files, links and storage is said, and the open plan stays.
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import t from 'tap';
import { NEEDS_BROWSER } from '../support/browser.js';
import { backlogOf, startStage, userOf } from '../support/page.js';

const saved = (name) => readFileSync(new URL(`../fixtures/${name}.knapgraph.json`, import.meta.url), 'utf8');
const fragmentOf = (text) => `#plan=${deflateSync(text).toString('base64url')}`;

let stage;
t.before(async () => (stage = NEEDS_BROWSER.skip || (await startStage())));
t.teardown(() => stage.stop?.());

t.test('plans of format 1 open whole, from a file and from a link', NEEDS_BROWSER, async (t) => {
  const { upload, proven, view, see, board, download } = await stage.visit();
  await upload('plan.json', saved('format-1-cells'));
  t.equal(await proven(), 'Value 7.5');
  await view('Board');
  t.strictSame(await board(), { Q1: ['Login', 'Thèmes'], Q2: ['Help'], 'Not planned': ['Billing'] });
  await view('Scenarios');
  await see('Value 14 Proven best');
  const { source, question, scenarios } = JSON.parse(saved('format-1-cells'));
  t.hasStrict(JSON.parse((await download('Save')).bytes), { version: 2, source, question, scenarios });
  const guest = await stage.visit({ url: `${stage.service.url}/plan${fragmentOf(saved('format-1-file'))}` });
  t.equal(await guest.proven(), 'Value 10');
});

t.test('a cheapest plan of format 1 opens as that, and its control has its values', NEEDS_BROWSER, async (t) => {
  const { upload, proven, unfold, field, type, see, press } = await stage.visit();
  await upload('plan.json', saved('format-1-cheapest'));
  t.equal(await proven(), 'Cost $4,000');
  await unfold('The cheapest plan that reaches…');
  const values = await Promise.all(['Spend the least', 'to reach', 'in'].map((label) => field(label).inputValue()));
  t.strictSame(values, ['Cost', '9', 'Value']);
  await type('to reach', '3');
  await see('Cost $3,000 Proven best');
  await press('Back to the most value');
  await see('Value 17 Proven best');
});

t.test('damaged, newer and swelling files and links are refused', NEEDS_BROWSER, async (t) => {
  const { page, example, upload, see, press, proven, complaints } = await stage.visit();
  await example('A backlog');
  const headline = await proven();
  const good = saved('format-1-file');
  const follow = (fragment) => page.evaluate(`location.hash = '${fragment}'`);
  for (const [act, message] of [
    [() => upload('cut.json', good.slice(0, -40), 'Open'), '“cut.json” is damaged or cut off'],
    [() => upload('empty.knapgraph.json', '', 'Open'), 'is damaged or cut off'],
    [() => upload('new.json', good.replace('"version": 1', '"version": 3'), 'Open'), 'newer knapgraph, in format 3'],
    [() => follow(fragmentOf(good).slice(0, -20)), 'The link is damaged or cut off'],
    [() => follow(fragmentOf(good.replace('"capacity"', '"epsilon"'))), 'The link is damaged'],
    [() => follow(fragmentOf(' '.repeat(20e6) + good)), 'The link holds more than a shared plan may'],
  ]) {
    await act();
    await see(message);
    await press('Close');
    t.equal(await proven(), headline);
  }
  await follow(fragmentOf(good));
  await see('Value 10 Proven best');
  await page.reload();
  await press('Undo');
  await see(`${headline} Proven best`);
  t.strictSame(complaints, []);
});

t.test('a plan that is too large for a link is offered as a file, and can be forgotten', NEEDS_BROWSER, async (t) => {
  const { page, upload, see, press, download } = await stage.visit();
  await upload('large.csv', backlogOf(3000));
  await press('Share');
  await see('too large for a link');
  t.equal((await download('Save the file')).name, 'large.knapgraph.json');
  await press('Forget everything');
  await press('Yes, forget it all');
  await see('has forgotten');
  await page.reload();
  await see('Drop a file here');
  t.equal(await page.getByText('Back to').count(), 0);
});

t.test('full or blocked storage is told of', NEEDS_BROWSER, async (t) => {
  const script = `IDBObjectStore.prototype.put = () => { throw new DOMException('full', 'QuotaExceededError'); }`;
  const full = await stage.visit({ script });
  await full.example('A backlog');
  await full.see('storage is full or switched off');
  t.equal(await full.proven(), 'Business Value 27');

  const thrower = `{ get() { throw new DOMException('The operation is insecure.', 'SecurityError'); } }`;
  const blocked = await stage.visit({
    script: `for (const name of ['indexedDB', 'sessionStorage']) Object.defineProperty(window, name, ${thrower});`,
  });
  await blocked.see('Drop a file here');
  t.notMatch(await blocked.page.locator('body').innerText(), 'insecure');
  await blocked.example('A backlog');
  await blocked.see('storage is full or switched off');
  await blocked.press('Forget everything');
  await blocked.press('Yes, forget it all');
  await blocked.see('storage is switched off');
  t.strictSame(blocked.complaints, []);
});

t.test('each tab keeps its own plan, and that of a closed tab can be opened again', NEEDS_BROWSER, async (t) => {
  const first = await stage.visit();
  const openTab = async () => userOf(await first.page.context().newPage(), `${stage.service.url}/plan`);
  await first.example('A backlog');
  const backlog = await first.proven();
  const [second, idle] = [await openTab(), await openTab()];
  t.strictSame([await second.proven(), await idle.proven()], [backlog, backlog]);
  await second.upload('other.csv', backlogOf(5), 'Open');
  await second.type('Capacity', '3');
  const other = await second.proven();
  await first.type('Capacity', '20');
  await first.field('What the last change did').waitFor();
  const larger = await first.proven();
  for (const [tab, headline] of [
    [first, larger],
    [second, other],
    [idle, backlog],
  ]) {
    await tab.page.reload();
    t.equal(await tab.proven(), headline);
  }

  await second.page.close();
  await first.press('Start again');
  await first.page.getByRole('button', { name: /^other\.csv/ }).click();
  t.equal(await first.proven(), other);
});

t.test(
  'the one plan that the first release kept for all tabs opens, with the one before it',
  NEEDS_BROWSER,
  async (t) => {
    const { page, proven, press, see } = await stage.visit();
    await see('Drop a file here');
    const stored = {
      stamp: 0.5,
      plan: JSON.parse(saved('format-1-cells')),
      replaced: JSON.parse(saved('format-1-file')),
    };
    await page.evaluate(`new Promise((resolve) => {
    indexedDB.open('knapgraph').onsuccess = ({ target: { result } }) => {
      const transaction = result.transaction('page', 'readwrite');
      transaction.objectStore('page').put(${JSON.stringify(stored)}, 'plans');
      transaction.oncomplete = () => resolve();
    };
  })`);
    for (const visit of ['first', 'second']) {
      await page.reload();
      t.equal(await proven(), 'Value 7.5', `on the ${visit} visit`);
    }
    await press('Undo');
    await see('Value 10 Proven best');
  },
);
