import type { XmlElement } from '@soapchain/xml';
import type { Contract, Operation, Port } from '../contract.ts';
import type { Format } from './format.ts';
import { type Point, placesAt, type Subject } from './places.ts';

/** What reflectors and importers both see. */
export interface WsdlContext {
  readonly contract: Contract;
  /** The root of the WSDL, and the binding at hand. */
  readonly definitions: XmlElement;
  readonly binding: XmlElement;
  readonly port: Port;
  readonly operation: Operation;
  /** The WSDL elements that a point stands for here. */
  elementsAt(point: Point): XmlElement[];
  /** The value of a format, from the first of its points that has one, or else from `at`. */
  find<Read>(format: Format<Read>, at?: Point | XmlElement): Read | undefined;
}

export class Context implements WsdlContext {
  readonly subject: Subject;
  /** Which of several like elements `find` takes, for an extension that stands in a chain more than once. */
  protected occurrence = 0;

  constructor(subject: Subject) {
    this.subject = subject;
  }

  get contract(): Contract {
    return this.subject.contract;
  }

  get definitions(): XmlElement {
    return this.contract.documents.entry.root;
  }

  get port(): Port {
    return this.subject.ports[0];
  }

  get binding(): XmlElement {
    return this.port.binding.element;
  }

  get operation(): Operation {
    return this.subject.operation as Operation;
  }

  elementsAt(point: Point): XmlElement[] {
    return placesAt(point, this.subject);
  }

  find<Read>(format: Format<Read>, at?: Point | XmlElement): Read | undefined {
    const found = this.occurrencesOf(format, at);
    const element = found[Math.min(this.occurrence, found.length - 1)];
    return element && format.decode(element);
  }

  protected occurrencesOf(format: Format, at?: Point | XmlElement): XmlElement[] {
    const places = (at === undefined ? format.points : [at]).flatMap((point) => this.placesFor(point));
    return places.flatMap((place) => place.elements(format.namespace, format.name));
  }

  protected placesFor(point: Point | Format | XmlElement): XmlElement[] {
    return typeof point === 'string' ? this.elementsAt(point) : 'points' in point ? this.occurrencesOf(point) : [point];
  }
}
