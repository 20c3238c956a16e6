// The <webServices> and <appSettings> sections of an ASP.NET web.config, as a layer.
import { readFile } from 'node:fs/promises';
import type { Extension, Placement } from '@soapchain/core';
import { parseXml, type XmlElement } from '@soapchain/xml';
import { type ConfigFile, type Entry, invalid, type Layer } from './layer.ts';

/** What each .NET type, by its full name, stands for here. `null` leaves a type out on purpose. */
export type TypeMap = Readonly<Record<string, Extension | null>>;

const LISTS = {
  soapExtensionTypes: 'extensions',
  soapExtensionReflectorTypes: 'reflectors',
  soapExtensionImporterTypes: 'importers',
} as const;
const PROTOCOLS = new Map([
  ['httpget', 'httpGet'],
  ['httppost', 'httpPost'],
  ['documentation', 'documentation'],
]);
const GROUPS = new Map<string, Placement['group']>([
  ['0', 'high'],
  ['high', 'high'],
  ['1', 'low'],
  ['low', 'low'],
]);

const typeName = (element: XmlElement): string => (element.attribute('type') ?? '').split(',')[0].trim();

export interface WebConfig extends Layer {
  readonly appSettings: Map<string, string>;
  readonly warnings: string[];
}

export async function readWebConfig(file: string): Promise<WebConfig> {
  let root: XmlElement;
  try {
    root = parseXml(await readFile(file), { tolerant: true, doctype: 'skip' }).root;
  } catch (cause) {
    throw invalid(file, `cannot be read: ${(cause as Error).message}`, cause);
  }
  const at = (element: XmlElement) => `${file}, line ${element.location?.line}`;
  const warnings: string[] = [];
  const warn = (element: XmlElement, what: string) => void warnings.push(`${at(element)}: ${what} has no effect here`);
  const content: Required<Omit<ConfigFile, 'format'>> = {
    extensions: [],
    reflectors: [],
    importers: [],
    protocols: [],
    endpoints: [],
  };
  const appSettings = new Map<string, string>();

  const readExtension = (step: XmlElement) => {
    const group = GROUPS.get((step.attribute('group') ?? 'low').trim().toLowerCase());
    const priority = step.attribute('priority') ?? '0';
    if (!group || !/^\s*-?\d+\s*$/.test(priority))
      throw invalid(at(step), 'expected the group 0, 1, High or Low, and a whole number as the priority');
    return { add: typeName(step), group, priority: Number(priority) };
  };
  const readSection = (section: XmlElement) => {
    const kind = section.localName;
    const list = Object.hasOwn(LISTS, kind)
      ? LISTS[kind as keyof typeof LISTS]
      : kind === 'protocols'
        ? kind
        : undefined;
    // Formats come with the extensions that use them.
    if (list === undefined)
      return kind === 'serviceDescriptionFormatExtensionTypes' ? undefined : warn(section, `<${kind}>`);
    for (const step of section.elements()) {
      const given = step.attribute('name')?.trim() ?? '';
      const name = list === 'protocols' ? PROTOCOLS.get(given.toLowerCase()) : typeName(step);
      const steps = content[list] as unknown[];
      if (step.localName === 'clear') steps.push({ clear: true });
      else if (name === undefined) {
        if (step.localName === 'add' ? !/soap/i.test(given) : /soap/i.test(given))
          warn(step, `<${step.localName} name="${given}">`);
      } else if (step.localName === 'remove') steps.push({ remove: name });
      else steps.push(list === 'extensions' ? readExtension(step) : { add: name });
    }
  };
  const readSettings = (section: XmlElement) => {
    for (const step of section.elements()) {
      const [key, value] = [step.attribute('key') ?? '', step.attribute('value') ?? ''];
      if (step.localName === 'clear') appSettings.clear();
      else if (step.localName === 'remove') appSettings.delete(key);
      else appSettings.set(key, value);
      const isUrl = step.localName === 'add' && /^https?:\/\//i.test(value);
      content.endpoints.push(
        step.localName === 'clear' ? { clear: true } : isUrl ? { add: key, url: value } : { remove: key },
      );
    }
  };

  for (const scope of [root, ...root.elements(undefined, 'location')]) {
    const services = scope.elements(undefined, 'system.web').flatMap((web) => web.elements(undefined, 'webServices'));
    const settings = scope.elements(undefined, 'appSettings');
    const path = scope.attribute('path');
    for (const section of [...services, ...settings]) {
      const elsewhere = section.attribute('configSource') ?? section.attribute('file');
      // Passing over these could drop an extension that guards the service.
      if (section.localName === 'webServices' && (elsewhere || (path && path !== '.'))) {
        throw invalid(
          at(section),
          `<webServices> for ${elsewhere ?? path} is not supported; move it to the top level of this file`,
        );
      }
      if (elsewhere) warn(section, `the file ${elsewhere}`);
      if (path && path !== '.') warn(section, `<appSettings> for ${path}`);
      else if (section.localName === 'appSettings') readSettings(section);
      else section.elements().forEach(readSection);
    }
  }
  return { file, content, appSettings, warnings };
}

/** Puts the user's extensions in the place of .NET's type names. No module is ever loaded for one. */
export function mapTypes(entries: readonly Entry[], file: string | undefined, types: TypeMap): Entry[] {
  return entries.flatMap((entry) => {
    if (entry.bases.from !== file) return [entry];
    if (!Object.hasOwn(types, entry.name))
      throw invalid(file, `the type ${entry.name} is not in types; map it to an extension, or to null`);
    const add = types[entry.name];
    return add ? [{ ...entry, add }] : [];
  });
}
