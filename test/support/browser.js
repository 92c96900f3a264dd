import { chromium } from 'playwright-core';
import { findProgram } from './processes.js';

const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');

export const NEEDS_BROWSER = { skip: !executablePath && 'Chromium is not installed' };

/** A browser that can reach nothing but this machine. */
export function launchBrowser() {
  return chromium.launch({
    executablePath,
    args: ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}
