/** Deeper JSON could overflow the stack of whatever walks it later. */
const DEEPEST = 32;

function isShallow(value: unknown, depthLeft: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return depthLeft > 0 && Object.values(value).every((each) => isShallow(each, depthLeft - 1));
}

/** What another system sent: its value if it is JSON, and otherwise the text as it is. */
export function readPayload(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text.trim());
    return isShallow(value, DEEPEST) ? value : text;
  } catch {
    return text;
  }
}
