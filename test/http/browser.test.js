import t from 'tap';
import { launchBrowser, NEEDS_BROWSER } from '../support/browser.js';
import { startService } from '../support/processes.js';

t.test('Swagger UI takes a key, runs examples, and shows the answer and a picture', NEEDS_BROWSER, async (t) => {
  const service = await startService({ KNAPGRAPH_API_KEYS: 'open-sesame' });
  const browser = await launchBrowser();
  t.teardown(() => Promise.all([browser.close(), service.stop()]));
  const page = await browser.newPage();
  await page.goto(service.url);

  await page.getByRole('button', { name: 'Authorize' }).click();
  await page.locator('.auth-container input').first().fill('open-sesame');
  await page.locator('.auth-container button.authorize').first().click();
  await page.locator('.close-modal').click();

  const solve = page.locator('#operations-Solving-solve');
  const live = solve.locator('.live-responses-table');
  const execute = () => solve.getByRole('button', { name: 'Execute' }).click();
  await solve.locator('.opblock-summary-control').click();
  await execute();
  t.match(await live.locator('.highlight-code').innerText(), /"status": "optimal"[^]*"billing"/);

  await solve.locator('.body-param-content-type select').selectOption('text/csv');
  await solve.locator('[data-param-name=capacity] .examples-select select').selectOption('table');
  await solve.locator('.response-control-media-type--accept-controller select').selectOption('image/png');
  await execute();
  t.ok(await live.locator('img').evaluate((image) => image.decode().then(() => image.naturalWidth > 500)));
  t.match(await solve.locator('.curl').innerText(), /capacity=8[^]*text\/csv/);
});
