/**
 * Attributes that report an input's value once the user lets go. A plain onChange will not do: the workflow canvas
 * brings preact/compat, which makes that fire on every move for the whole page, and each would be a telegram.
 */
export function onCommit(commit: (value: string) => void): { onChangeCapture(event: Event): void } {
  return { onChangeCapture: (event) => commit((event.target as HTMLInputElement).value) };
}
