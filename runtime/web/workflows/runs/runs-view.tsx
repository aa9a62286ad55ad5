import { ArrowLeft, History, Square } from 'lucide';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { ExecutionView } from '../../../api/automation.ts';
import { href } from '../../browser/router.ts';
import { Button, IconButton } from '../../components/button.tsx';
import { Empty, Loaded, Notice } from '../../components/states.tsx';
import { useResource } from '../../gateway/resource.ts';
import { common } from '../../language/common.ts';
import { formatDateTime, formatDuration } from '../../language/formats.ts';
import { Canvas } from '../canvas/canvas.tsx';
import { useEditor } from '../editor/editor.ts';
import { SidePanel } from '../editor/side-panel.tsx';
import { isOfOlderFlow, type Trace } from '../flow/run-path.ts';
import { editorText } from '../language/editor-text.ts';
import { runText } from '../language/run-text.ts';
import { kindLabel } from '../language/step-words.ts';
import { StatusBadge } from '../list/status-badge.tsx';
import { runApi } from '../requests.ts';
import { useReloadOnRuns } from './run-events.ts';
import { Timeline } from './timeline.tsx';

const PAGE_LENGTH = 25;

interface PastRun {
  run: ExecutionView;
  trace: Trace;
}

function isUnderWay({ status }: ExecutionView): boolean {
  return status === 'pending' || status === 'running';
}

async function fetchRun(uuid: string): Promise<PastRun> {
  // In this order, a run that has ended never comes with the logs of its middle.
  const run = await runApi.get(uuid);
  const logs = await runApi.logs(uuid);
  const { trigger_uuid: triggerUuid, trigger_data: triggerData, started_at: startedAt } = run;
  return { run, trace: { triggerUuid, triggerData, startedAt, logs, sends: [] } };
}

export function RunsView({ runUuid }: { runUuid: string | undefined }): VNode {
  const { uuid } = useEditor();
  const shown = useResource(async () => (runUuid ? fetchRun(runUuid) : undefined), [runUuid]);
  useReloadOnRuns(shown.reload, (run) => run.uuid === runUuid);
  const back = <IconButton icon={ArrowLeft} label={runText.allRuns} href={href('workflows', uuid, 'runs')} />;
  return (
    <div class="workflow-body">
      <Canvas trace={shown.data?.trace} />
      {runUuid ? (
        <SidePanel title={runText.run} lead={back} tools={shown.data && <StatusBadge status={shown.data.run.status} />}>
          <Loaded resource={shown}>{(past) => <RunDetail {...past!} onCancelled={shown.reload} />}</Loaded>
        </SidePanel>
      ) : (
        <RunList />
      )}
    </div>
  );
}

function RunDetail({ run, trace, onCancelled }: PastRun & { onCancelled: () => Promise<void> }): VNode {
  const { draft } = useEditor();
  return (
    <>
      <p class="muted">
        {formatDateTime(run.started_at)}
        {!isUnderWay(run) && ` · ${formatDuration(run.duration_ms)}`}
      </p>
      {isUnderWay(run) && (
        <Button kind="danger" icon={Square} onClick={() => runApi.cancel(run.uuid).finally(onCancelled)}>
          {runText.cancel}
        </Button>
      )}
      {run.error_message && (
        <Notice tone={run.status === 'cancelled' ? 'warning' : 'error'}>{run.error_message}</Notice>
      )}
      {isOfOlderFlow(draft.flow, trace) && <Notice>{runText.olderFlow}</Notice>}
      <Timeline trace={trace} />
    </>
  );
}

function RunList(): VNode {
  const { uuid, vocabulary } = useEditor();
  const most = useRef(PAGE_LENGTH);
  const runs = useResource(() => runApi.latest(uuid, most.current));
  useReloadOnRuns(runs.reload, (run) => run.workflow_uuid === uuid);

  function showMore(): Promise<void> {
    most.current += PAGE_LENGTH;
    return runs.reload();
  }

  function describe(run: ExecutionView): string {
    const definition = vocabulary.definitions.triggers.find(({ trigger_type }) => trigger_type === run.trigger_type);
    const cause = definition ? kindLabel(definition) : run.trigger_type;
    return isUnderWay(run) ? cause : `${cause} · ${formatDuration(run.duration_ms)}`;
  }

  return (
    <SidePanel title={editorText.runs}>
      <Loaded resource={runs}>
        {({ items, total }) => (
          <>
            {total === 0 && <Empty icon={History} title={runText.emptyTitle} advice={runText.emptyAdvice} />}
            <ul class="panel-list">
              {items.map((run) => (
                <li key={run.uuid}>
                  <a href={href('workflows', uuid, 'runs', run.uuid)}>
                    <span class="grow">
                      <strong>{formatDateTime(run.started_at)}</strong>
                      <span class="muted">{describe(run)}</span>
                    </span>
                    <StatusBadge status={run.status} />
                  </a>
                </li>
              ))}
            </ul>
            {items.length < total && <Button onClick={showMore}>{common.showMore}</Button>}
          </>
        )}
      </Loaded>
    </SidePanel>
  );
}
