import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { Service, type Role } from '../service/service.js';
import type { Settings } from '../service/settings.js';
import { SettingError } from '../service/variables.js';
import { buildApp } from './app.js';

/** How long answers may take to leave before their connections are cut. */
const CLOSING_MS = 8000;

export interface Server {
  /** Undefined for a worker that does not listen. */
  readonly url: string | undefined;
  stop(): Promise<void>;
}

export async function startServer(role: Role, settings: Settings, logger: Logger): Promise<Server> {
  if (role === 'worker' && !settings.redisUrl) {
    throw new SettingError('A worker takes its jobs from Redis. Set KNAPGRAPH_REDIS_URL.');
  }
  for (const warning of settings.warnings) logger.warn(warning);
  const service = await Service.start(settings, logger);
  const app = await buildApp(service, role);
  const { host } = settings;
  const [portName, port] = role === 'api' ? ['PORT', settings.port] : ['KNAPGRAPH_WORKER_PORT', settings.workerPort];
  let url: string | undefined;
  try {
    if (port !== undefined)
      url = await app.listen({ host, port, listenTextResolver: (address) => `Listening at ${address}` });
  } catch (error) {
    await app.close();
    await service.close();
    throw new SettingError(
      `Cannot listen on ${host}:${port} (${(error as NodeJS.ErrnoException).code}). Change HOST or ${portName}.`,
    );
  }
  service.takeJobs(role);
  logger.info({ role, threads: settings.threads, solveMemoryBytes: settings.requestLimits.memoryBytes }, 'Ready');

  const stop = async (): Promise<void> => {
    service.isLeaving = true;
    await sleep(url ? settings.shutdownDelayMs : 0);
    await service.drain();
    const sweeper = setInterval(() => app.server.closeIdleConnections(), 50);
    const cutOff = setTimeout(() => app.server.closeAllConnections(), CLOSING_MS);
    await app.close();
    clearInterval(sweeper);
    clearTimeout(cutOff);
    await service.close();
  };
  return { url, stop };
}
