import { type ObjectSettings, objectSettings, withoutApplication } from './installation.ts';
import { type Attributes, kept, type XmlVisitor } from './xml.ts';

/** An application defines a module's objects once; the project adds which module and instance it means. */
export function definitionOf(reference: string): string {
  return reference.replace(/_M-\d+_MI-\d+/g, '');
}

export function moduleInstanceOf(reference: string): string {
  return /^.*_MI-\d+/.exec(reference)?.[0] ?? '';
}

/** Reads the wanted objects from a manufacturer's application program, and stops when it has them all. */
export class Application implements XmlVisitor {
  readonly references = new Map<string, ObjectSettings>();
  readonly only = ['ComObject', 'ComObjectRef', 'Languages'];
  isDone = false;
  private readonly wanted: ReadonlySet<string>;
  private readonly objects = new Map<string, ObjectSettings>();

  constructor(wanted: ReadonlySet<string>) {
    this.wanted = wanted;
  }

  open(element: string, attributes: Attributes): void {
    if (element === 'ComObject') {
      this.objects.set(kept(withoutApplication(attributes.Id)), objectSettings(attributes));
    } else if (element === 'ComObjectRef') {
      const id = withoutApplication(attributes.Id);
      if (!this.wanted.has(id)) return;
      const object = this.objects.get(withoutApplication(attributes.RefId));
      this.references.set(kept(id), { ...object, ...objectSettings(attributes) });
      this.isDone = this.references.size === this.wanted.size;
    } else if (element === 'Languages') {
      this.isDone = true;
    }
  }
}
