import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { guardNavigation } from '../browser/router.ts';
import { common } from '../language/common.ts';
import { Dialog } from './dialog.tsx';

interface Question {
  title: string;
  body?: string;
  confirmLabel: string;
  danger?: boolean;
}

const asked = signal<(Question & { resolve: (isConfirmed: boolean) => void }) | undefined>(undefined);

export function confirm(question: Question): Promise<boolean> {
  asked.value?.resolve(false);
  return new Promise((resolve) => {
    asked.value = { ...question, resolve };
  });
}

export function confirmDelete(name: string, body?: string): Promise<boolean> {
  return confirm({ title: common.deleteTitle(name), body, confirmLabel: common.delete, danger: true });
}

/** While there are unsaved changes, asks before the user leaves. Addresses that start with `within` are not leaving. */
export function useLeaveGuard(hasChanges: boolean, within?: string): void {
  useLayoutEffect(() => {
    if (!hasChanges) return undefined;
    const warn = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', warn);
    const release = guardNavigation(
      (target) =>
        (within !== undefined && target.startsWith(within)) ||
        confirm({ title: common.discardTitle, body: common.discardBody, confirmLabel: common.discard, danger: true }),
    );
    return () => {
      removeEventListener('beforeunload', warn);
      release();
    };
  }, [hasChanges, within]);
}

export function Confirmation(): VNode | null {
  const question = asked.value;
  if (!question) return null;
  const answer = (isConfirmed: boolean): void => {
    asked.value = undefined;
    question.resolve(isConfirmed);
  };
  return (
    <Dialog
      title={question.title}
      submitLabel={question.confirmLabel}
      submitKind={question.danger ? 'danger' : 'primary'}
      onSubmit={() => answer(true)}
      onClose={() => answer(false)}
    >
      {question.body && <p>{question.body}</p>}
    </Dialog>
  );
}
