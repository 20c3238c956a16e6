// Builds small WSDL documents for tests. The target namespace is urn:t, with the prefix t.

export const xsd = (content, attributes = 'targetNamespace="urn:t" elementFormDefault="qualified"') =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" ${attributes}>${content}</schema>`;

export const definitions = (content, namespace = 'urn:t') =>
  `<w:definitions xmlns:w="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:x="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="${namespace}">${content}</w:definitions>`;

export const wrapper = (name, particles) =>
  `<element name="${name}"><complexType><sequence>${particles}</sequence></complexType></element>`;

export const message = (name, parts) =>
  `<w:message name="${name}">${parts.map((part) => `<w:part ${part}/>`).join('')}</w:message>`;

/**
 * A contract with one port. Each operation has the attributes of its `input` and `output` parts (by default, elements
 * named after it), and may have `bound`, the content of its binding's input.
 */
export function wsdl({ types = '', operations, style = 'document', use = 'literal', address = '', before = '' }) {
  const body = `<soap:body use="${use}"${style === 'rpc' ? ' namespace="urn:t"' : ''}${use === 'encoded' ? ' encodingStyle="http://schemas.xmlsoap.org/soap/encoding/"' : ''}/>`;
  const each = (write) =>
    operations.map((operation, index) => write(operation, operation.id ?? operation.name, index)).join('');
  const messages = each(
    (
      {
        name,
        input = [`name="parameters" element="t:${name}"`],
        output = [`name="parameters" element="t:${name}Response"`],
      },
      id,
    ) => message(`${id}In`, input) + message(`${id}Out`, output),
  );
  const abstract = each(
    ({ name, documentation }, id) =>
      `<w:operation name="${name}">${documentation ? `<w:documentation>${documentation}</w:documentation>` : ''}<w:input name="${id}" message="t:${id}In"/><w:output name="${id}Reply" message="t:${id}Out"/></w:operation>`,
  );
  const bound = each(
    ({ name, bound = body, action }, id) =>
      `<w:operation name="${name}"><soap:operation soapAction="${action ?? `urn:t/${id}`}"/><w:input name="${id}">${bound}</w:input><w:output name="${id}Reply">${body}</w:output></w:operation>`,
  );
  return definitions(
    `${before}<w:types>${types}</w:types>${messages}<w:portType name="P">${abstract}</w:portType>` +
      `<w:binding name="B" type="t:P"><soap:binding style="${style}" transport="http://schemas.xmlsoap.org/soap/http"/>${bound}</w:binding>` +
      `<w:service name="S"><w:port name="Main" binding="t:B"><soap:address location="${address}"/></w:port></w:service>`,
  );
}

/** A contract whose operation `Echo` takes and returns these particles. */
export const echoWsdl = (particles, more = '', rest = {}) =>
  wsdl({
    types: xsd(more + wrapper('Echo', particles) + wrapper('EchoResponse', particles)),
    operations: [{ name: 'Echo' }],
    ...rest,
  });
