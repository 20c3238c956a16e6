// A flat order with as many lines as are asked for.
export function order(lineCount) {
  const Line = Array.from({ length: lineCount }, (_, i) => ({
    Sku: `SKU-${i}`,
    Description: `Widget & gadget no ${(i * 7919) % 1000}`,
    Quantity: i,
    Price: (i * 1.37).toFixed(2),
  }));
  return { Id: 9007199254740993n, Placed: '2026-01-02T03:04:05Z', Lines: { Line } };
}

export function orderXml(lineCount) {
  const { Id, Placed, Lines } = order(lineCount);
  const tag = ([name, value]) => `<${name}>${String(value).replace('&', '&amp;')}</${name}>`;
  const lines = Lines.Line.map((line) => `<Line>${Object.entries(line).map(tag).join('')}</Line>`).join('');
  return `<Id>${Id}</Id><Placed>${Placed}</Placed><Lines>${lines}</Lines>`;
}
