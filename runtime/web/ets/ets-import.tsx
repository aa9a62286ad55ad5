import { CircleCheck, FileUp } from 'lucide';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ImportOutcome, ImportReply } from '../../api/ets.ts';
import { href } from '../browser/router.ts';
import { Button, FileButton } from '../components/button.tsx';
import { TextField } from '../components/field.tsx';
import { Form } from '../components/form.tsx';
import { Empty, Notice } from '../components/states.tsx';
import { messageOf } from '../gateway/api.ts';
import { useEvent } from '../gateway/events.ts';
import { common } from '../language/common.ts';
import { Preview } from './preview.tsx';
import { text } from './text.ts';
import { uploadForPreview } from './upload.ts';

type Stage =
  | { name: 'choosing'; error?: string }
  | { name: 'uploading'; file: File; fraction: number }
  | { name: 'locked'; file: File; wasWrong: boolean }
  | { name: 'previewing'; reply: ImportReply }
  | { name: 'applied'; outcome: ImportOutcome };

function DropZone({ onFile }: { onFile: (file: File) => void }): VNode {
  const [isOver, setOver] = useState(false);
  function track(event: DragEvent): void {
    event.preventDefault();
    setOver(event.type === 'dragover');
    const file = event.type === 'drop' ? event.dataTransfer?.files[0] : undefined;
    if (file) onFile(file);
  }
  return (
    <section
      class={isOver ? 'drop-zone over' : 'drop-zone'}
      aria-label={text.drop}
      onDragOver={track}
      onDragLeave={track}
      onDrop={track}
    >
      <Empty icon={FileUp} title={text.drop} advice={text.formats}>
        {/* No filter: phones grey out an extension that they do not know, such as .knxproj. */}
        <FileButton kind="primary" accept="" onFile={onFile}>
          {text.chooseFile}
        </FileButton>
      </Empty>
    </section>
  );
}

function Progress({ file, fraction, onCancel }: { file: File; fraction: number; onCancel: () => void }): VNode {
  const [fractionRead, setFractionRead] = useState(0);
  useEvent('import', (progress) => setFractionRead(progress.fraction));
  const label = fraction < 1 ? text.uploading(file.name) : text.reading;
  return (
    <div class="stack import-progress">
      <p role="status">{label}…</p>
      <progress aria-label={label} value={(fraction + fractionRead) / 2} />
      <Button onClick={onCancel}>{common.cancel}</Button>
    </div>
  );
}

function Unlock({
  file,
  wasWrong,
  onUnlock,
  onCancel,
}: {
  file: File;
  wasWrong: boolean;
  onUnlock: (password: string) => void;
  onCancel: () => void;
}): VNode {
  const [password, setPassword] = useState('');
  return (
    <Form
      submitLabel={text.open}
      onSubmit={() => onUnlock(password)}
      actions={<Button onClick={onCancel}>{common.cancel}</Button>}
    >
      <Notice>{text.needsPassword(file.name)}</Notice>
      <TextField
        label={text.projectPassword}
        type="password"
        autocomplete="off"
        autofocus
        required
        error={wasWrong ? text.wrongPassword : undefined}
        value={password}
        onChange={setPassword}
      />
    </Form>
  );
}

/** From choosing a file to having applied it. `children` show until a file is chosen. */
export function EtsImport({ children }: { children?: ComponentChildren }): VNode {
  const [stage, setStage] = useState<Stage>({ name: 'choosing' });
  const upload = useRef<AbortController>(null);
  useEffect(() => () => upload.current?.abort(), []);

  function startOver(): void {
    upload.current?.abort();
    setStage({ name: 'choosing' });
  }

  async function send(file: File, password = ''): Promise<void> {
    upload.current = new AbortController();
    const { signal } = upload.current;
    const onProgress = (fraction: number): void => setStage({ name: 'uploading', file, fraction });
    onProgress(0);
    try {
      setStage({ name: 'previewing', reply: await uploadForPreview({ file, password, signal, onProgress }) });
    } catch (failure) {
      const error = messageOf(failure);
      if (/^(this project needs a|wrong) password/.test(error))
        setStage({ name: 'locked', file, wasWrong: password !== '' });
      else setStage({ name: 'choosing', error: signal.aborted ? undefined : error });
    }
  }

  switch (stage.name) {
    case 'choosing':
      return (
        <>
          {stage.error && <Notice tone="error">{stage.error}</Notice>}
          <DropZone onFile={send} />
          {children}
        </>
      );
    case 'uploading':
      return <Progress {...stage} onCancel={startOver} />;
    case 'locked':
      return <Unlock {...stage} onUnlock={(password) => send(stage.file, password)} onCancel={startOver} />;
    case 'previewing':
      return (
        <Preview
          reply={stage.reply}
          onApplied={(outcome) => setStage({ name: 'applied', outcome })}
          onCancel={startOver}
        />
      );
    case 'applied': {
      const { devices_created, devices_updated, rooms_created, addresses_added } = stage.outcome;
      return (
        <Empty
          icon={CircleCheck}
          title={text.applied}
          advice={text.outcome(devices_created, devices_updated, rooms_created, addresses_added)}
        >
          <Button kind="primary" href={href('home')}>
            {text.goHome}
          </Button>
        </Empty>
      );
    }
  }
}
