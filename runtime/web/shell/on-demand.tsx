import { type ComponentType, h, type VNode } from 'preact';
import { Failure, Loading } from '../components/states.tsx';
import { Resource } from '../gateway/resource.ts';
import { text } from './text.ts';

export function loadStylesheet(href: string): Promise<unknown> {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement('link'), { rel: 'stylesheet', href, onload, onerror }));
  });
}

/** A component whose code is fetched when it is first shown. */
export function onDemand<Props extends object>(load: () => Promise<ComponentType<Props>>): (props: Props) => VNode {
  const code = new Resource(load);
  let isRequested = false;
  return (props) => {
    if (!isRequested) void code.reload();
    isRequested = true;
    if (code.data) return h(code.data, props) as VNode;
    // Browsers remember a failed import, and after an update the file has another name: only a reload helps.
    return code.error ? <Failure message={text.reloadAdvice} onRetry={() => location.reload()} /> : <Loading />;
  };
}
