// The rich message: prefixed, nested 20 deep, with attributes everywhere, derived types and non-ASCII text.

function item(n) {
  const [type, own, child] =
    n % 2
      ? ['Book', 'press="Éditions Müller"', `<c:pages>${100 + n}</c:pages>`]
      : ['Tool', 'unit="кг"', `<c:weight>${n}.5</c:weight>`];
  const labels = `<c:label lang="ru">Товар № ${n}</c:label><c:label lang="ja">商品 &amp; 部品 ${n}</c:label>`;
  return `<c:item xsi:type="c:${type}" code="K-${n}" stock="${n % 97}" listed="${n % 3 > 0}" ${own}>${labels}${child}</c:item>`;
}

function shelf(level, first) {
  if (level > 20) return '';
  const items = [0, 1, 2, 3].map((i) => item(first + 4 * level + i)).join('');
  return `<c:shelf title="Étagère ${level}" level="${level}">${items}${shelf(level + 1, first)}</c:shelf>`;
}

export const catalogXml = () => [0, 100, 200, 300, 400, 500].map((first) => shelf(1, first)).join('');
