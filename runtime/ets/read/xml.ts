import { SaxesParser } from 'saxes';
import { Refusal } from '../../refusal.ts';

export type Attributes = Readonly<Record<string, string | undefined>>;

export interface XmlVisitor {
  open(element: string, attributes: Attributes): void;
  close?(element: string): void;
  /** True once the rest of the document is of no use. */
  readonly isDone?: boolean;
}

/** A streaming parser. It expands no entities of a document's own and fetches nothing. */
export function xmlParser(what: string, visitor: XmlVisitor): { write(text: string): void; close(): void } {
  const parser = new SaxesParser();
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  parser.on('opentag', ({ name, attributes }) => visitor.open(local(name), attributes));
  parser.on('closetag', ({ name }) => visitor.close?.(local(name)));
  parser.on('error', ({ message }) => {
    throw new Refusal('invalid', `${what} is damaged: line ${message.replace(/:\d+:/, ':')}`);
  });
  return parser;
}

/** V8 keeps a whole chunk of the document alive for each substring of it; a copy lets the chunk go. */
export function kept(attribute: string | undefined): string {
  return attribute ? Buffer.from(attribute).toString() : '';
}
