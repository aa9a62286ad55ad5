import { Play, Settings } from 'lucide';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { href, navigate } from '../../browser/router.ts';
import { Button } from '../../components/button.tsx';
import { confirm } from '../../components/confirm.tsx';
import { Menu } from '../../components/menu.tsx';
import { Switch } from '../../components/switch.tsx';
import { toastError } from '../../components/toast.tsx';
import { common } from '../../language/common.ts';
import { editorText } from '../language/editor-text.ts';
import { hasManualTrigger, setEnabled, startRun, workflowMenu } from '../list/actions.ts';
import { StatusBadge } from '../list/status-badge.tsx';
import { useEditor } from './editor.ts';
import { SettingsDialog } from './settings-dialog.tsx';
import { useShortcuts } from './shortcuts.ts';

export function HeaderActions(): VNode {
  const editor = useEditor();
  const { uuid, draft, workflow } = editor;
  const [showsSettings, setShowsSettings] = useState(false);
  useShortcuts({ 'Control+s': () => editor.save().catch(toastError) }, { whileTyping: true });

  /** Running, exporting and cloning work on what is stored. */
  async function saveFirst(): Promise<boolean> {
    const question = { title: editorText.saveFirstTitle, body: editorText.saveFirstBody, confirmLabel: common.save };
    return !draft.hasChanges.value || ((await confirm(question)) && editor.save());
  }

  async function enable(enabled: boolean): Promise<void> {
    if (enabled && !(await editor.save())) return;
    await setEnabled(uuid, enabled);
    await workflow.reload();
  }

  async function run(): Promise<void> {
    const runUuid = (await saveFirst()) && (await startRun(uuid));
    if (runUuid) navigate(href('workflows', uuid, 'runs', runUuid));
  }

  const items = [
    { label: editorText.settings, icon: Settings, onSelect: () => setShowsSettings(true) },
    ...workflowMenu(uuid, draft.contents.settings.name, {
      mayCopy: saveFirst,
      onCloned: (clone) => navigate(href('workflows', clone.uuid)),
      remove: () => editor.delete().then(() => navigate(href('workflows'), { replace: true })),
    }),
  ];
  return (
    <>
      <StatusBadge status={workflow.data!.status} />
      <Switch label={common.enabled} value={workflow.data!.enabled} onChange={enable} />
      {hasManualTrigger(draft.flow) && (
        <Button icon={Play} label={editorText.run} onClick={run}>
          {editorText.run}
        </Button>
      )}
      <Button kind="primary" disabled={!draft.hasChanges.value} onClick={() => editor.save()}>
        {common.save}
      </Button>
      <Menu label={common.more} items={items} />
      {showsSettings && <SettingsDialog onClose={() => setShowsSettings(false)} />}
    </>
  );
}
