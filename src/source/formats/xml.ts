import { parseXml as parse, XmlElement as ParsedElement, XmlError } from '@rgrove/parse-xml';
import type { Span } from '../../model/index.js';
import { spansIn, withoutLoneReturns } from '../positions.js';
import { MalformedResourceError } from './document.js';

export interface XmlElement {
  /** The start of its opening tag, such as `<bean`. */
  span: Span;
  /** As written, such as `context:component-scan`. */
  tag: string;
  /** The tag without its namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  text: string;
}

/**
 * Parses XML and returns the root element. The parser fetches nothing and expands no DTD entities.
 */
export function parseXml(text: string): XmlElement {
  const spanOf = spansIn(text);
  const convert = (element: ParsedElement): XmlElement => ({
    tag: element.name,
    name: element.name.replace(/^.*:/, ''),
    attributes: element.attributes,
    children: element.children.filter((child) => child instanceof ParsedElement).map(convert),
    text: element.text,
    span: spanOf(element.start, element.start + `<${element.name}`.length),
  });
  try {
    return convert(parse(withoutLoneReturns(text), { includeOffsets: true }).root as ParsedElement);
  } catch (error) {
    if (error instanceof RangeError) {
      throw new MalformedResourceError('It is nested too deeply', spanOf(0, 0));
    }
    if (!(error instanceof XmlError)) throw error;
    const message = error.message.replace(/ \(line \d+[^]*/, '');
    throw new MalformedResourceError(message, { line: error.line, column: error.column });
  }
}
