import { token } from '@soapchain/schema/internal';
import { XmlElement } from '@soapchain/xml';
import { chainError, isElement } from '@soapchain/xml/internal';
import { WSDL, WSDL_SOAP11, WSDL_SOAP12 } from '../namespaces.ts';
import { Context, type WsdlContext } from './context.ts';
import type { Format } from './format.ts';
import { mergeSchema, messageFor, typesOf } from './graft.ts';
import { insertExtension, type Point, type Subject } from './places.ts';

interface AddOptions {
  /** Marks it `wsdl:required`: a client that does not understand it must not call. */
  required?: boolean | undefined;
  /** A point, or the very element to add it to. */
  at?: Point | XmlElement | undefined;
}

/** A service's WSDL while it is being written, as seen from one operation of one binding. */
export interface ReflectContext extends WsdlContext {
  /** Whether the extension is attached to the whole service, so that it may speak for the binding. */
  readonly scope: 'service' | 'operation';
  /** Adds a format's element and returns it. Adding it to the same place again, as to a binding, replaces it. */
  add<Written>(format: Format<unknown, Written>, value: NoInfer<Written>, options?: AddOptions): XmlElement;
  /** Adds any element; by default to the binding's operation. */
  addElement(element: XmlElement, options?: AddOptions): XmlElement;
  /** Declares a header from `defineHeader` as a `soap:header`, so that other tools generate it. */
  declareHeader(header: { readonly namespace: string; readonly name: string }, direction?: 'input' | 'output'): void;
  /** Sets the documentation of the operation or, for the whole description, of the service. */
  setDocumentation(text: string): void;
  /** Takes the operation out of the WSDL. The service then refuses calls to it. */
  hide(): void;
}

/** The whole description, once every operation has been reflected. A point stands for all its places. */
export type DescriptionContext = Omit<ReflectContext, 'operation' | 'port' | 'binding' | 'hide'>;

/** What one extension has added so far, by place and by name. */
export type Additions = Map<XmlElement, Map<string, XmlElement>>;

export class Reflection extends Context implements ReflectContext {
  /** Whether the extension said anything that a client could act on, and whether it made that a condition. */
  described = false;
  demanding = false;
  hidden = false;
  scope: 'service' | 'operation' = 'service';
  readonly #additions: Additions;

  constructor(subject: Subject, additions: Additions) {
    super(subject);
    this.#additions = additions;
  }

  add<Written>(format: Format<unknown, Written>, value: Written, { required, at }: AddOptions = {}): XmlElement {
    const allowed =
      at === undefined ||
      (typeof at === 'string'
        ? format.points.includes(at)
        : format.points.some((point) => this.placesFor(point).includes(at)));
    if (!allowed) {
      const points = format.points.map((point) => (typeof point === 'string' ? point : point.name)).join(', ');
      throw chainError(
        `${format.name} may stand only at ${points}, not at ${typeof at === 'string' ? at : at.localName}`,
      );
    }
    const { definitions } = this;
    if (definitions.resolve(format.prefix) === undefined)
      definitions.declarations?.set(format.prefix, format.namespace);
    return this.#place(format.encode(value), at ?? format.points[0], required);
  }

  addElement(element: XmlElement, { required, at = 'bindingOperation' }: AddOptions = {}): XmlElement {
    return this.#place(element.clone(), at, required);
  }

  declareHeader(
    header: { readonly namespace: string; readonly name: string; readonly schema?: XmlElement },
    direction: 'input' | 'output' = 'input',
  ): void {
    if (header.schema === undefined) throw chainError(`expected ${header.name} to come from defineHeader`);
    mergeSchema(this.definitions, header.schema, this.contract);
    const message = messageFor(this.definitions, header);
    const namespace = token(this.definitions, 'targetNamespace') ?? '';
    for (const port of this.subject.ports) {
      const [soap, prefix] = port.soapVersion === '1.1' ? [WSDL_SOAP11, 'soap'] : [WSDL_SOAP12, 'soap12'];
      for (const operation of this.subject.operation ? [this.operation] : port.operations) {
        const bound = operation.source.element.element(WSDL, direction);
        const declared = operation[direction]?.headers.some(
          ({ element }) => element.name === header.name && element.namespace === header.namespace,
        );
        if (
          !bound ||
          declared ||
          bound.elements(soap, 'header').some((it) => it.attribute('message') === `m:${message}`)
        )
          continue;
        const element = new XmlElement(soap, 'header', prefix);
        element.declarations = new Map([['m', namespace]]);
        insertExtension(
          bound,
          element
            .setAttribute('message', `m:${message}`)
            .setAttribute('part', header.name)
            .setAttribute('use', 'literal'),
        );
      }
    }
    this.described = true;
  }

  setDocumentation(text: string): void {
    const services = this.subject.operation ? [] : this.elementsAt('service');
    for (const place of this.subject.operation
      ? this.elementsAt('operation')
      : services.length > 0
        ? services
        : [this.definitions]) {
      const documentation = new XmlElement(WSDL, 'documentation', place.prefix);
      documentation.children = [text];
      place.children = [documentation, ...place.children.filter((child) => !isElement(child, WSDL, 'documentation'))];
    }
  }

  hide(): void {
    this.hidden = true;
  }

  #place(element: XmlElement, point: Point | Format | XmlElement, required: boolean | undefined): XmlElement {
    if (required) element.setAttribute('required', 'true', WSDL, 'wsdl');
    const places =
      point === 'types'
        ? [typesOf(this.definitions)]
        : point === 'definitions'
          ? [this.definitions]
          : this.placesFor(point);
    if (places.length === 0 && typeof point !== 'string') {
      throw chainError(`${element.localName} goes inside ${(point as Format).name}, so add that first`);
    }
    const key = `{${element.namespace}}${element.localName}`;
    places.forEach((place, index) => {
      const copy = index === 0 ? element : element.clone();
      const earlier = this.#additions.get(place) ?? new Map<string, XmlElement>();
      const position = place.children.indexOf(earlier.get(key) as XmlElement);
      if (position < 0) insertExtension(place, copy);
      else place.children[position] = copy;
      this.#additions.set(place, earlier.set(key, copy));
    });
    this.described = true;
    this.demanding ||= required === true;
    return element;
  }
}
