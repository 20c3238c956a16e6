import type { XmlElement } from '@soapchain/xml';

/** The rules of the WS-I Basic Profile 1.1 that are checked, each with what it demands. */
export const RULES = {
  R2001: 'wsdl:import may bring in only WSDL',
  R2003: 'xsd:import belongs inside xsd:schema',
  R2004: 'xsd:import may bring in only a schema',
  R2005: 'wsdl:import must give the target namespace of what it imports',
  R2007: 'wsdl:import needs a location',
  R2022: 'wsdl:import must come before all but documentation',
  R2023: 'wsdl:types must come before all but documentation and imports',
  R2105: 'a schema with components needs a target namespace',
  R2110: 'no type may derive from soapenc:Array',
  R2111: 'no type may use wsdl:arrayType',
  R2201: 'a document body may list one part at most',
  R2203: 'the parts of an rpc body must have a type',
  R2204: 'the parts of a document body must have an element',
  R2205: 'the parts of headers and faults must have an element',
  R2206: 'a part must name a global element',
  R2210: 'a document body that lists no parts needs a message with one part at most',
  R2303: 'an operation must begin with an input',
  R2304: 'the operations of a port type must have different names',
  R2305: 'parameterOrder may leave out one output part at most',
  R2306: 'a part may not have both a type and an element',
  R2401: 'a binding must be one of SOAP 1.1',
  R2701: 'soap:binding needs a transport',
  R2702: 'the transport must be HTTP',
  R2705: 'a binding must be all document or all rpc',
  R2706: 'use must be literal',
  R2710: 'the requests of a binding must differ in their Body element',
  R2716: 'a document binding may give no namespace',
  R2717: 'an rpc body needs an absolute namespace',
  R2718: 'a binding must have the operations of its port type',
  R2720: 'a header needs a part',
  R2721: 'soap:fault needs a name',
  R2726: 'the headers and faults of an rpc binding may give no namespace',
  R2754: 'soap:fault must have the name of its wsdl:fault',
  R2803: 'the namespace of wsdl:import must be absolute',
};

export type Report = (rule: keyof typeof RULES, at: XmlElement, subject: string) => void;

export const isAbsolute = (uri: string | undefined): boolean => /^[a-z][a-z\d+.-]*:/i.test(uri ?? '');
