/** Every table of this run, by title. */
export const results = {};

const digitsFor = (value) => (Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 10 ? 1 : 2);

export const figure = (value, digits = digitsFor(value)) =>
  value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });

function cell(value) {
  if (typeof value === 'number') return figure(value);
  if (typeof value !== 'object') return value ?? '';
  return value.low === value.high
    ? figure(value.median)
    : `${figure(value.median)} (${figure(value.low)} to ${figure(value.high)})`;
}

/** Keeps rows for the JSON and the chart, and prints them as a Markdown table that also reads well in a terminal. */
export function table(title, rows) {
  results[title] = rows;
  const head = Object.keys(rows[0]);
  const body = rows.map((row) => head.map((key) => cell(row[key])));
  const widths = head.map((_, column) => Math.max(...[head, ...body].map((cells) => cells[column].length)));
  const line = (cells) =>
    `| ${cells.map((text, i) => (i === 0 ? text.padEnd(widths[i]) : text.padStart(widths[i]))).join(' | ')} |`;
  console.log(`\n${title}\n\n${[head, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n')}`);
}
