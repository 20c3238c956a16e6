export const WSDL = 'http://schemas.xmlsoap.org/wsdl/';
export const WSDL_SOAP11 = 'http://schemas.xmlsoap.org/wsdl/soap/';
export const WSDL_SOAP12 = 'http://schemas.xmlsoap.org/wsdl/soap12/';
export const WSDL_MIME = 'http://schemas.xmlsoap.org/wsdl/mime/';
export const HTTP_TRANSPORT = 'http://schemas.xmlsoap.org/soap/http';
export const DISCO = 'http://schemas.xmlsoap.org/disco/';
export const CHAIN = 'urn:soapchain:chain';
export const POLICY_NAMESPACES = ['http://www.w3.org/ns/ws-policy', 'http://schemas.xmlsoap.org/ws/2004/09/policy'];
