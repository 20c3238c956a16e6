/** An entry of `soapExtensionTypes`. `type` is the name of a class that is compiled into the site or the client. */
export interface ConfiguredExtension {
  type: string;
  group: 'high' | 'low';
  priority: number;
}

/** The text of a `web.config`, or of a program's `.config`, that attaches extensions to every operation. */
export function configuration(assembly: string, extensions: readonly ConfiguredExtension[]): string {
  const entries = extensions.map(
    ({ type, group, priority }) =>
      `<add type="${type}, ${assembly}" group="${group === 'high' ? 'High' : 'Low'}" priority="${priority}"/>`,
  );
  return `<configuration>
  <system.web>
    <customErrors mode="Off"/>
    <webServices><soapExtensionTypes>${entries.join('')}</soapExtensionTypes></webServices>
  </system.web>
</configuration>`;
}
