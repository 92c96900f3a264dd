// The container's health check. It cannot see which command runs, so it asks the ports of both.
const { HOST, PORT, KNAPGRAPH_WORKER_PORT } = Object.fromEntries(
  Object.entries(process.env).map(([name, text]) => [name, text?.trim()]),
);
const host =
  !HOST || HOST === '0.0.0.0' ? '127.0.0.1' : HOST === '::' ? '[::1]' : HOST.includes(':') ? `[${HOST}]` : HOST;
const ports = new Set([PORT || '3000', KNAPGRAPH_WORKER_PORT].filter(Boolean));
const replies = await Promise.allSettled([...ports].map((port) => fetch(`http://${host}:${port}/health/ready`)));
process.exit(replies.some((reply) => reply.status === 'fulfilled' && reply.value.ok) ? 0 : 1);
