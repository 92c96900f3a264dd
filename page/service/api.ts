// The public API, which is all that the page talks to.
import type { Problem, ReadAnswer } from '../../src/generated/types.js';
import type { Upload } from '../state/index.js';

/** Settings that take more than this go into the body, since proxies refuse long addresses. */
const LONGEST_QUERY = 4000;

export type Trouble = Pick<Problem, 'detail'> & Partial<Problem>;

export function troubleOf(error: unknown): Trouble {
  return error instanceof Refusal ? error.problem : { detail: (error as Error).message };
}

/** The service's refusal, or else the failure to reach it. */
export class Refusal extends Error {
  constructor(readonly problem: Trouble) {
    super(problem.detail);
  }
}

export class Api {
  constructor(
    private readonly key: string,
    private readonly onUnauthorized: () => void,
  ) {}

  /** Sends a file or a form as it is, and anything else as JSON. */
  async post<Answer>(route: string, body: object, signal?: AbortSignal): Promise<Answer> {
    return (await this.call(route, { method: 'POST', body: asBody(body), signal })).json() as Promise<Answer>;
  }

  read({ body, parameters }: Upload, signal?: AbortSignal): Promise<ReadAnswer> {
    const pairs = Object.entries(parameters).flatMap(([name, values]) => [values].flat().map((value) => [name, value]));
    const query = `${new URLSearchParams(pairs)}`;
    if (query.length <= LONGEST_QUERY) return this.post(`read?${query}`, body, signal);
    const form = new FormData();
    form.append('parameters', query);
    form.append('items', body);
    return this.post('read', form, signal);
  }

  async picture(request: object, signal: AbortSignal): Promise<Blob> {
    return (await this.call('solve', { method: 'POST', body: asBody(request), signal }, 'image/svg+xml')).blob();
  }

  async job<Answer>(method: 'GET' | 'DELETE', id: string): Promise<Answer> {
    return (await this.call(`jobs/${id}`, { method, keepalive: method === 'DELETE' })).json() as Promise<Answer>;
  }

  private async call(path: string, options: RequestInit, accept = 'application/json'): Promise<Response> {
    const headers = { accept, ...(this.key && { 'x-api-key': this.key }) };
    const response = await fetch(`v1/${path}`, { ...options, headers }).catch(() => {
      throw new Refusal({ detail: 'The service cannot be reached. Check your connection, and try again.' });
    });
    if (response.ok) return response;
    if (response.status === 401) this.onUnauthorized();
    const otherwise = { detail: `The service answered with the status ${response.status}. Try again.` };
    throw new Refusal((await response.json().catch(() => otherwise)) as Problem);
  }
}

function asBody(body: object): Blob | FormData {
  return body instanceof Blob || body instanceof FormData
    ? body
    : new Blob([JSON.stringify(body)], { type: 'application/json' });
}
