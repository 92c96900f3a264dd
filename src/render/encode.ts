import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { compose, type Page } from './svg.js';

export type PictureFormat = 'svg' | 'png';

const MOST_PIXELS = 16e6;

let fonts: Promise<Uint8Array[]> | undefined;

/** Starts the rasterizer. The fonts come with the package, because a container has none. */
async function prepare(): Promise<Uint8Array[]> {
  const read = (name: string): Promise<Buffer> => readFile(createRequire(import.meta.url).resolve(name));
  await initWasm(await read('@resvg/resvg-wasm/index_bg.wasm'));
  return Promise.all(['DejaVuSans', 'DejaVuSans-Bold'].map((name) => read(`dejavu-fonts-ttf/ttf/${name}.ttf`)));
}

export async function encodePicture(page: Page, warnings: string[], format: PictureFormat): Promise<Uint8Array> {
  const { width, height, markup } = compose(page, warnings);
  if (format === 'svg') return new TextEncoder().encode(`${markup}\n`);
  const fontBuffers = await (fonts ??= prepare());
  const zoom = Math.min(width > 1200 ? 1 : 2, Math.sqrt(MOST_PIXELS / (width * height)));
  const renderer = new Resvg(markup, { font: { fontBuffers }, fitTo: { mode: 'zoom', value: zoom } });
  const image = renderer.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    renderer.free();
  }
}
