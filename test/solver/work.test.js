import t from 'tap';
import * as knapgraph from '../../dist/index.js';
import { endless } from '../support/instances.js';
import { startService } from '../support/processes.js';
import { REPEATS, withoutTime } from '../support/repeats.js';

t.test('under a limit on work, a request has the same answer alone and under load', async (t) => {
  const alone = [];
  for (const { operation, request } of REPEATS) alone.push(await knapgraph[operation](request));
  const service = await startService();
  t.teardown(() => service.stop());
  const loaded = await Promise.all(REPEATS.map(({ operation, request }) => service.post(`/v1/${operation}`, request)));
  t.strictSame(
    loaded.map(({ body }) => withoutTime(body)),
    alone.map(withoutTime),
  );
  const stopped = alone.filter(({ stoppedBy }) => stoppedBy === 'work');
  t.ok(stopped.length >= 35, `${stopped.length} are stopped by their work`);
  t.notMatch(JSON.stringify(alone), '"time"');
});

t.test('the work that was done is near the limit, and a time limit that comes first is named', async (t) => {
  const limited = (options) => knapgraph.solve({ ...endless(1), options });
  const { stoppedBy, work } = await limited({ workLimit: 50, timeLimitMs: 120_000 });
  t.ok(stoppedBy === 'work' && work >= 50 && work < 60, `${work}`);
  t.has(await limited({ workLimit: 1e9, timeLimitMs: 50 }), { stoppedBy: 'time' });
});
