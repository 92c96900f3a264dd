import { destination, pino } from 'pino';
import { startServer } from '../http/server.js';
import type { Role } from '../service/service.js';
import { readSettings } from '../service/settings.js';

/** Runs the service until SIGTERM or Ctrl-C. */
export async function serve(role: Role): Promise<void> {
  const settings = readSettings(process.env);
  const logger = pino({ level: settings.logLevel }, destination({ sync: false, maxLength: 16 * 2 ** 20 }));
  const signal = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  const server = await startServer(role, settings, logger);
  logger.info({ signal: await signal }, 'Shutting down');
  await server.stop();
  // A Redis that is away can leave BullMQ's timers running.
  setTimeout(() => process.exit(), 500).unref();
}
