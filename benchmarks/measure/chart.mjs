import { figure } from './report.mjs';

const [PANEL, LABEL, BAR, ROW] = [400, 80, 260, 22];

function panel([title, all], index, height) {
  const rows = all.filter((row) => row['× node-soap'] && !row.server.includes('no XML'));
  const most = Math.max(...rows.map((row) => row['× node-soap'].median));
  const bars = rows.map(({ server, '× node-soap': { median } }, i) => {
    const [y, width] = [14 + i * ROW, Math.max(1, Math.round((BAR * median) / most))];
    const fill = server === 'soapchain' ? '#1f56c9' : '#a9b2c1';
    return `<text y="${y + 12}">${server}</text><rect x="${LABEL}" y="${y}" width="${width}" height="16" rx="2" fill="${fill}"/><text x="${LABEL + width + 6}" y="${y + 12}">${figure(median, 1)}</text>`;
  });
  const place = `${16 + (index % 2) * PANEL} ${62 + (index >> 1) * height}`;
  return `<g transform="translate(${place})"><text font-weight="bold">${title}</text>\n${bars.join('\n')}</g>`;
}

/** The server tables of a run as bars. */
export function chartOf(results) {
  const tables = Object.entries(results).filter(([title]) => title.startsWith('Echo server'));
  const height = 40 + ROW * (Math.max(1, ...tables.map(([, rows]) => rows.length)) - 1);
  const title = "Requests a second, as a multiple of node-soap's";
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${2 * PANEL + 16} ${44 + height * Math.ceil(tables.length / 2)}" font-family="sans-serif" font-size="12">
<title>${title}</title><rect width="100%" height="100%" fill="#fff"/><text x="16" y="28" font-size="16">${title}</text>
${tables.map((table, index) => panel(table, index, height)).join('\n')}
</svg>
`;
}
