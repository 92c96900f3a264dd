// Drives the page as a user does: by what is written on the screen.
import { readFileSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import { launchBrowser } from './browser.js';
import { startService } from './processes.js';
import { range, seeded } from './random.js';

/** A made-up backlog, in which a third of the rows need an earlier one. */
export function backlogOf(count, seed = 1) {
  const random = seeded(seed);
  const [acts, things] = ['Search Export Share Import Review Archive', 'invoices orders reports members comments'].map(
    (words) => words.split(' '),
  );
  const rows = range(count).map((row) => [
    `T-${row + 1}`,
    `${random.pick(acts)} ${random.pick(things)} ${row + 1}`,
    random.pick(['Web', 'Mobile', 'Platform']),
    random.pick([1, 2, 3, 5, 8]),
    random.int(1, 40),
    row > 0 && row % 3 === 0 ? `T-${random.int(Math.max(1, row - 20), row)}` : '',
  ]);
  return ['Key,Title,Team,Points,Value,Needs', ...rows].join('\n');
}

/** A made-up export of a tracker with four teams. Every seventh row can be done by two, and every 29th is too large for a sprint. */
export function trainOf(count, seed = 1) {
  const random = seeded(seed);
  const teams = ['Web', 'Mobile', 'Platform', 'Data'];
  const [, ...rows] = backlogOf(count, seed).split('\n');
  const cellsOf = (line, row) => {
    const [key, title, , points, value, needs] = line.split(',');
    const team = teams[row % 4] + (row % 7 === 6 ? ` or ${teams[(row + 1) % 4]}` : '');
    const isLarge = row % 29 === 9;
    const priority = random.chance(0.08) ? 'Must' : 'Could';
    return [key, title, 'To Do', team, isLarge ? 40 : points, isLarge ? 400 : value, priority, needs];
  };
  return ['Key,Title,Status,Team,Points,Value,Priority,Needs', ...rows.map(cellsOf)].join('\n');
}

/** Opens a table like that, and sets up its sprints with the same capacity for each team. */
export async function planTrain(user, table, sprints, capacity) {
  const { upload, field, press, type, unfold, question, see, view } = user;
  await upload('week-1.csv', table);
  await field('How many periods').fill(`${sprints}`);
  await press('Plan them');
  await type('Discount', '10%');
  await unfold('A capacity for each team');
  await field('A cell may name several teams, of which one does it').check();
  await field('Large items take several periods').check();
  await field('Web or Mobile', question).waitFor({ state: 'detached' });
  for (const team of ['Web', 'Mobile', 'Platform', 'Data']) await field(team, question).fill(`${capacity}`);
  await press('Set the capacities');
  await see(`Team Data has at most ${capacity} in Points, in each period`);
  await view('Board');
  await user.settled();
}

/** A service and a browser. `visit` opens the page in a fresh profile. */
export async function startStage(env) {
  const [service, browser] = await Promise.all([startService({ KNAPGRAPH_THREADS: 2, ...env }), launchBrowser()]);
  return {
    service,
    stop: () => Promise.all([browser.close(), service.stop()]),
    async visit({ url = `${service.url}/plan`, script, ...options } = {}) {
      const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
      if (script) await context.addInitScript(script);
      return userOf(await context.newPage(), url);
    },
  };
}

/** `complaints` has the console's errors, dialogs, and requests to other origins. A busy service is no fault of the page's. */
export async function userOf(page, url) {
  page.setDefaultTimeout(20_000);
  const complaints = [];
  page.on(
    'console',
    (message) => message.type() === 'error' && !/status of 503/.test(message.text()) && complaints.push(message.text()),
  );
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('dialog', (dialog) => complaints.push(dialog.message()));
  page.on(
    'request',
    (request) => new URL(request.url()).origin !== new URL(url).origin && complaints.push(request.url()),
  );
  await page.goto(url);

  const question = page.getByRole('complementary');
  const field = (label, within = page) => within.getByLabel(label, { exact: true });
  const press = (name, within = page) => within.getByRole('button', { name, exact: true }).click();
  const see = (text, within = page) => within.getByText(text).filter({ visible: true }).first().waitFor();
  return {
    ...{ page, complaints, question, field, press, see },
    upload: (name, content, button = 'Choose a file') =>
      field(button).setInputFiles({ name, mimeType: '', buffer: Buffer.from(content) }),
    async type(label, text, within = question) {
      await field(label, within).fill(text);
      await page.keyboard.press('Enter');
    },
    choose: (label, text, within = question) => field(label, within).selectOption({ label: text }),
    async unfold(...titles) {
      const isOfReading = titles.some((title) => /^(Sizes and values|Columns|Rows|Links|File)$/.test(title));
      for (const title of isOfReading ? ['How the table is read', ...titles] : titles) {
        const summary = question.locator('summary').filter({ hasText: new RegExp(`^${title}( \\(\\d+\\))?$`) });
        if (!(await summary.evaluate((own) => own.parentElement.open))) await summary.click();
      }
    },
    view: (title) => page.getByRole('radiogroup').getByText(title, { exact: true }).click(),
    example: (title) => page.getByRole('button', { name: title }).click(),
    /** The headline, once the plan is proven for the question on the screen. */
    async proven() {
      const headline = field('The plan').getByRole('heading', { level: 2 });
      await see('Proven best', headline);
      return (await headline.innerText()).replace(' Proven best', '');
    },
    /** The headline's number, once it answers the question on the screen. */
    async shown() {
      await page.locator('.workspace[aria-busy=false]').waitFor();
      const headline = await field('The plan').getByRole('heading', { level: 2 }).innerText();
      return Number(/\d[\d,.]*/.exec(headline)?.[0].replaceAll(',', ''));
    },
    settled: () => page.locator('.workspace[aria-busy=false]:not(:has(progress))').waitFor(),
    /** The board's lists, each with the names on its cards. */
    async board() {
      await field('The board').waitFor();
      const entries = await field('The board')
        .getByRole('list')
        .evaluateAll((lists) =>
          lists.map((list) => [
            list.ariaLabel,
            [...list.querySelectorAll('.item > :first-child')].map((name) => name.textContent),
          ]),
        );
      return Object.fromEntries(entries);
    },
    async download(button) {
      const [download] = await Promise.all([page.waitForEvent('download'), press(button)]);
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
    },
    async seriousFaults() {
      const { violations } = await new AxeBuilder({ page }).analyze();
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    },
  };
}
