// Bundles page/ into dist/page/, from where the service reads it. The bundle opens with the licenses of what it includes.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const pathOf = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const { metafile } = await build({
  entryPoints: ['main.tsx', 'style.css', 'index.html', 'icon.svg'].map((name) => pathOf(`page/${name}`)),
  outdir: pathOf('dist/page'),
  loader: { '.html': 'copy', '.svg': 'copy', '.csv': 'text' },
  define: { 'process.env.NODE_ENV': '"production"' },
  bundle: true,
  minify: true,
  metafile: true,
  format: 'esm',
  target: 'es2022',
  logLevel: 'warning',
});

const packages = Object.keys(metafile.inputs).flatMap(
  (path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
);
const notices = [...new Set(packages)].sort().map((name) => {
  const license = readdirSync(pathOf(`node_modules/${name}`)).find((file) => /^licen[cs]e/i.test(file));
  return `/* Includes ${name}.\n${readFileSync(pathOf(`node_modules/${name}/${license}`), 'utf8')}*/\n`;
});
const bundle = pathOf('dist/page/main.js');
writeFileSync(bundle, notices.join('') + readFileSync(bundle, 'utf8'));
