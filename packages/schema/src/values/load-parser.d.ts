declare module '#plain-parser' {
  export default function loadParser(): typeof import('fast-xml-parser').XMLParser;
}
