import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { afterTest } from '../support/harness.ts';
import { peerEnvironment } from './peers.ts';

/** A page in the system's Chromium. `problems` collects script errors, dialogs and requests that leave loopback. */
export async function openPage(options) {
  const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath, env: peerEnvironment(), args: ['--disable-quic'] });
  afterTest(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, ...options });
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('dialog', (dialog) => dialog.dismiss(problems.push('a dialog')));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()));
  await page.route(
    (url) => url.hostname !== '127.0.0.1',
    (route) => route.abort(void problems.push(route.request().url())),
  );
  return { page, problems };
}

/** Saves a picture for people to look at, if SCREENSHOTS names a folder. */
export const screenshot = (page, name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
