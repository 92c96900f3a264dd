// Bundles page/ into dist/page/, from where the service reads it.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const pathOf = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

await build({
  entryPoints: ['main.tsx', 'style.css', 'index.html', 'icon.svg'].map((name) => pathOf(`page/${name}`)),
  outdir: pathOf('dist/page'),
  loader: { '.html': 'copy', '.svg': 'copy', '.csv': 'text' },
  banner: { js: `/* Includes Preact.\n${readFileSync(pathOf('node_modules/preact/LICENSE'), 'utf8')}*/` },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  logLevel: 'warning',
});
