// Replaces dist/cli/main.js by a bundle of all that it imports. Loading some two hundred modules one by one would take longer
// than a small solve does. Threads and the library still load the modules themselves.
import { readFileSync, rmSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const folder = fileURLToPath(new URL('../dist/cli/', import.meta.url));
const chunks = `${folder}../chunks`;

/** A module finds its neighbors by its own address, so it keeps the one that it has outside the bundle. Both folders are equally deep. */
const keepAddresses = {
  name: 'keep addresses',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const address = JSON.stringify(`../${relative(`${folder}..`, path).replaceAll(sep, '/')}`);
      return {
        contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', `new URL(${address}, import.meta.url)`),
      };
    }),
};

rmSync(chunks, { recursive: true, force: true });
await build({
  entryPoints: [`${folder}main.js`],
  outdir: folder,
  chunkNames: '../chunks/[name]-[hash]',
  allowOverwrite: true,
  plugins: [keepAddresses],
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  logLevel: 'warning',
});
