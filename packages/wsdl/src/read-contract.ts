import { type SchemaDocument, SchemaSet, token } from '@soapchain/schema/internal';
import { SoapchainError } from '@soapchain/xml';
import { formatQName } from '@soapchain/xml/internal';
import { documentationOf, WsdlComponents } from './components.ts';
import type { Contract, ContractTypes, Operation, Port, WsdlComponent } from './contract.ts';
import { type ContractDocument, type DocumentSet, isDefinitions, linksIn, schemasIn } from './documents.ts';
import { WSDL, WSDL_SOAP11, WSDL_SOAP12 } from './namespaces.ts';
import { readOperations } from './read-operations.ts';

/** Makes a contract of documents that are all at hand. */
export function readContract<Types extends ContractTypes, Definition = unknown>(
  documents: DocumentSet,
): Contract<Types, Definition> {
  const { root, url } = documents.entry;
  if (!isDefinitions(root)) {
    throw new SoapchainError(
      'INVALID_CONTRACT',
      `expected a WSDL at ${url}, found a ${root.localName} with no operations`,
    );
  }
  const all = documents.all();
  const schemas = new SchemaSet(unincluded(documents, all), (location, from) => {
    const document = documents.find(location, from);
    return document ? schemasIn(document) : [];
  });
  const components = new WsdlComponents(all.filter((document) => isDefinitions(document.root)));
  const ports = readPorts(components, schemas);
  const [service]: (WsdlComponent | undefined)[] = components.all('service');
  return {
    name: service?.name ?? token(root, 'name') ?? ports[0]?.name ?? '',
    namespace: token(root, 'targetNamespace') ?? '',
    documentation: documentationOf(service?.element) ?? documentationOf(root),
    ports,
    operations: operationsOf(ports),
    schemas,
    documents,
  };
}

/** The operations of some ports, each name once. */
export function operationsOf(ports: readonly Port[]): Operation[] {
  const operations = new Map<string, Operation>();
  for (const operation of ports.flatMap((port) => port.operations)) {
    if (!operations.has(operation.name)) operations.set(operation.name, operation);
  }
  return [...operations.values()];
}

/** The schemas that stand on their own. One with no namespace that is only included takes the includer's. */
function unincluded(documents: DocumentSet, all: readonly ContractDocument[]): SchemaDocument[] {
  const imported = all.flatMap((document) =>
    linksIn(document)
      .filter(({ element }) => element.localName === 'import')
      .map(({ location }) => documents.find(location, document.url)),
  );
  return all.filter((document) => document === documents.entry || imported.includes(document)).flatMap(schemasIn);
}

function readPorts(components: WsdlComponents, schemas: SchemaSet): Port[] {
  const bound = new Map<WsdlComponent, Omit<Port, 'name' | 'service' | 'address' | 'source'>>();
  for (const binding of components.all('binding')) {
    const soap = binding.element.element(WSDL_SOAP11, 'binding') ?? binding.element.element(WSDL_SOAP12, 'binding');
    if (!soap) continue;
    const portType = components.find('portType', binding.element, 'type');
    bound.set(binding, {
      soapVersion: soap.namespace === WSDL_SOAP11 ? '1.1' : '1.2',
      operations: readOperations(binding, soap, components, schemas),
      portType: portType ? formatQName(portType.namespace, portType.name) : '',
      binding,
    });
  }
  const ports: Port[] = [];
  for (const service of components.all('service')) {
    for (const element of service.element.elements(WSDL, 'port')) {
      const binding = components.find('binding', element, 'binding');
      const common = binding && bound.get(binding);
      if (!common) continue;
      const name = token(element, 'name') ?? binding.name;
      const address = element.element(undefined, 'address');
      const source = { ...service, name, element };
      ports.push({
        name,
        service: service.name,
        address: (address && token(address, 'location')) || undefined,
        ...common,
        source,
      });
    }
  }
  for (const [binding, common] of bound) {
    if (ports.some((port) => port.binding === binding)) continue;
    ports.push({ name: binding.name, service: undefined, address: undefined, ...common, source: undefined });
  }
  return ports;
}
