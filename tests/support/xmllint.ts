// xmllint as the judge of whether the elements in an envelope are valid for a contract's schemas.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { writeXml, XmlElement } from 'soapchain/xml';
import { wellKnownSchema } from '../../packages/schema/dist/xsd/well-known.js';
import { schemasIn } from '../../packages/wsdl/dist/documents.js';
import { folder } from './folder.ts';

const XSD = 'http://www.w3.org/2001/XMLSchema';

function schemaOf(namespace, children) {
  const schema = new XmlElement(XSD, 'schema', 'xs');
  schema.children = children;
  return namespace ? schema.setAttribute('targetNamespace', namespace) : schema;
}

/** libxml2 reads one document for a namespace, so each namespace gets one that includes all of its schemas. */
function writeSchemas(contract, at, mend) {
  const schemas = contract.documents
    .all()
    .flatMap(schemasIn)
    .map(({ element, url }) => ({ element, copy: element.clone(), url }));
  const imported = schemas
    .flatMap(({ element }) => element.elements(XSD, 'import'))
    .map((it) => it.attribute('namespace'));
  const XML = 'http://www.w3.org/XML/1998/namespace';
  if (imported.includes(XML) && !schemas.some(({ element }) => element.attribute('targetNamespace') === XML)) {
    schemas.push({ element: wellKnownSchema(XML), copy: wellKnownSchema(XML), url: '' });
  }
  const namespaceOf = ({ element }) => element.attribute('targetNamespace') ?? '';
  const fileOf = (element) => `s${schemas.findIndex((it) => it.element === element)}.xsd`;
  const namespaces = [...new Set(schemas.map(namespaceOf))];
  const included = new Set();
  for (const { element, copy, url } of schemas) {
    for (const link of copy.elements(XSD).filter(({ localName }) => /^(import|include|redefine)$/.test(localName))) {
      const target = link.localName !== 'import' && contract.documents.find(link.attribute('schemaLocation'), url).root;
      included.add(target);
      link.setAttribute(
        'schemaLocation',
        target ? fileOf(target) : `n${namespaces.indexOf(link.attribute('namespace') ?? '')}.xsd`,
      );
    }
    writeFileSync(path.join(at, fileOf(element)), mend(writeXml(copy)));
  }
  const link = (name, file) => new XmlElement(XSD, name, 'xs').setAttribute('schemaLocation', file);
  const imports = namespaces.map((namespace, index) => {
    const own = schemas.filter(
      (it) => namespaceOf(it) === namespace && (namespace !== '' || !included.has(it.element)),
    );
    writeFileSync(
      path.join(at, `n${index}.xsd`),
      writeXml(
        schemaOf(
          namespace,
          own.map(({ element }) => link('include', fileOf(element))),
        ),
      ),
    );
    return namespace
      ? link('import', `n${index}.xsd`).setAttribute('namespace', namespace)
      : link('import', `n${index}.xsd`);
  });
  writeFileSync(path.join(at, 'all.xsd'), writeXml(schemaOf('urn:all-schemas', imports)));
}

/** Takes `[label, element]` pairs. Gives why xmllint rejects the schemas, or else its complaints by label. */
export function validate(contract, elements, mend = String) {
  const at = folder();
  writeSchemas(contract, at, mend);
  const files = elements.map(([, element], index) => {
    writeFileSync(path.join(at, `${index}.xml`), writeXml(element));
    return `${index}.xml`;
  });
  const { stderr, error } = spawnSync('xmllint', ['--nonet', '--noout', '--huge', '--schema', 'all.xsd', ...files], {
    cwd: at,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (error) throw error;
  if (stderr.includes('failed to compile'))
    return { rejected: stderr.split('\n').find((line) => /Schemas parser error/.test(line)) ?? stderr };
  const lines = stderr.split('\n');
  const valid = new Set(lines);
  const complaints = files.flatMap((file, index) =>
    valid.has(`${file} validates`)
      ? []
      : [
          `${elements[index][0]}: ${lines.find((line) => line.startsWith(`${file}:`) && line.includes('validity error'))}`,
        ],
  );
  return { complaints };
}
