export { decodeBase64, encodeBase64 } from './base64.ts';
export { type CanonicalOptions, canonicalize } from './canonical.ts';
export type { XmlEvent } from './cursor.ts';
export { type ErrorCode, SoapchainError } from './error.ts';
export { decodeText } from './input.ts';
export { parseContent, parseXml } from './parse.ts';
export { type ReaderOptions, XmlReader } from './reader.ts';
export { type XmlAttribute, XmlDocument, XmlElement, type XmlNode } from './tree.ts';
export { writeXml } from './writer.ts';
