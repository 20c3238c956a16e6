// The inspector's page. Everything from a message goes in as text, never as markup.

export const STYLE = `
:root { color-scheme: light dark; --soft: light-dark(#566174, #9aa5b8); --line: light-dark(#dde2ea, #2e3644); --tint: light-dark(#f4f6fa, #1a202a); --accent: light-dark(#1f56c9, #8ab0ff); --bad: light-dark(#b3261e, #ff9a90); --good: light-dark(#146c2e, #7fd896) }
* { box-sizing: border-box }
body { margin: 0; height: 100vh; display: grid; grid-template-columns: 22rem minmax(0, 1fr); font: 14px/1.5 system-ui, sans-serif }
nav, main { overflow: auto; padding: 1rem 1.25rem } nav { background: var(--tint); border-right: 1px solid var(--line) }
h1 { margin: 0; font-size: 1.25rem; overflow-wrap: anywhere } h2 { margin: 1.5rem 0 .5rem; font-size: 1rem }
input { width: 100%; margin: .75rem 0; padding: .4rem .6rem; border: 1px solid var(--line); border-radius: 6px; font: inherit }
nav button { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 0 .5rem; width: 100%; padding: .4rem .6rem; border: 0; border-radius: 6px; background: none; font: inherit; text-align: left; cursor: pointer; overflow-wrap: anywhere }
nav button[hidden] { display: none } nav button:hover, nav button[aria-current] { background: var(--line) }
.soft { color: var(--soft) } .success { color: var(--good) } .fault, .error, .abort { color: var(--bad) }
.waterfall { display: grid; grid-template-columns: auto minmax(0, 1fr) auto; gap: .1rem 1rem; align-items: center; font-variant-numeric: tabular-nums }
.bar { height: .7rem; min-width: 2px; border-radius: 3px; background: var(--accent) } .bar.own { background: var(--soft) }
pre { margin: .4rem 0; padding: .8rem 1rem; border: 1px solid var(--line); border-radius: 8px; background: var(--tint); font: 12.5px/1.5 ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere }
.tag { color: var(--accent) }
`;

export const SCRIPT = String.raw`
const [list, filter, main] = ['#calls', 'input', 'main'].map((selector) => document.querySelector(selector));
const make = (tag, className, ...children) => { const it = document.createElement(tag); it.className = className; it.append(...children); return it; };
const ms = (time) => Number(time).toFixed(2) + ' ms';

function formatted(xml) {
  const pre = make('pre', '');
  let depth = 0;
  let last = 'start';
  for (const token of xml.match(/<[^<>]*>|[^<]+|</g) ?? []) {
    const kind = token.startsWith('</') ? 'close' : /^<[?!]|\/>$/.test(token) ? 'single' : token.startsWith('<') ? 'open' : 'text';
    if (kind === 'text' && token.trim() === '') continue;
    if (kind === 'close') depth--;
    if (last !== 'start' && kind !== 'text' && !(kind === 'close' && (last === 'text' || last === 'open'))) pre.append('\n' + '  '.repeat(Math.max(0, depth)));
    pre.append(kind === 'text' ? token : make('span', 'tag', token));
    if (kind === 'open') depth++;
    last = kind;
  }
  return pre;
}

function message(title, it) {
  if (!it) return [];
  const headers = Object.entries(it.headers ?? {}).map(([name, value]) => name + ': ' + value).join('\n');
  const facts = [it.url, it.status && 'HTTP ' + it.status, it.bytes + ' bytes', it.truncated && 'only the start was kept'].filter(Boolean).join(' · ');
  return [
    make('h2', '', title),
    make('details', '', make('summary', 'soft', facts), make('pre', '', headers)),
    it.body ? formatted(String(it.body)) : make('p', 'soft', it.omitted ? 'Left out: ' + it.omitted : 'No body.'),
  ];
}

function show(event, button) {
  list.querySelector('[aria-current]')?.removeAttribute('aria-current');
  button.setAttribute('aria-current', 'true');
  const rows = event.timings.toSorted((a, b) => a.start - b.start).flatMap(({ extension, step, direction, start, duration }) => {
    const bar = make('div', extension ? 'bar' : 'bar own');
    bar.style.marginLeft = Math.min(99, (100 * start) / event.duration) + '%';
    bar.style.width = (100 * duration) / event.duration + '%';
    return [make('span', '', make('b', '', extension ?? ''), ' ' + step + ' ', make('span', 'soft', direction ?? '')), make('div', '', bar), make('span', 'soft', ms(duration))];
  });
  const problem = event.error ?? event.fault;
  main.replaceChildren(
    make('h1', '', event.operation ?? 'Unknown operation'),
    make('div', 'soft', [event.side, event.service, event.time, ms(event.duration), event.id].filter(Boolean).join(' · ')),
    ...(problem ? [make('p', 'error', problem.code + ': ' + problem.message)] : []),
    make('h2', '', 'Chain'), make('div', 'waterfall', ...rows),
    ...message('Request', event.request), ...message('Reply', event.reply),
  );
}

const matches = (button) => button.textContent.toLowerCase().includes(filter.value.toLowerCase());
filter.addEventListener('input', () => { for (const button of list.children) button.hidden = !matches(button); });
const source = new EventSource('events');
source.onopen = () => list.replaceChildren();
source.onmessage = ({ data }) => {
  const event = JSON.parse(data);
  const button = make('button', '', make('b', '', event.operation ?? '?'), make('span', event.status, event.status), make('span', 'soft', event.side + ' ' + String(event.time).slice(11, 23)), make('span', 'soft', ms(event.duration)));
  button.addEventListener('click', () => show(event, button));
  button.hidden = !matches(button);
  list.prepend(button);
  if (list.children.length > 1000) list.lastChild.remove();
  if (!list.querySelector('[aria-current]')) show(event, button);
};
`;

export const PAGE = `<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>soapchain inspector</title><link rel="icon" href="data:,"><link rel="stylesheet" href="style.css">
<nav aria-label="Calls"><h1>soapchain inspector</h1><input type="search" placeholder="Filter" aria-label="Filter the calls"><div id="calls"></div></nav>
<main tabindex="0"><p class="soft">Waiting for a call.</p></main>
<script src="script.js"></script></html>`;
