// Helpers for step descriptions, shared by all frameworks.
import { beanName, list } from '../../../model/index.js';
import type { Bean, RegistryEffect, Step, StepKind } from '../../../model/index.js';
import type { TraceIndex } from '../framework.js';

/** A description for each kind of step that an engine records: fixed text, or a function. */
export type StepDescriptions = Partial<
  Record<StepKind, string | ((step: Step, trace: TraceIndex) => string)>
>;

export function describeWith(
  descriptions: StepDescriptions,
): (step: Step, trace: TraceIndex) => string {
  return (step, trace) => {
    const description = descriptions[step.kind] ?? '';
    return typeof description === 'string' ? description : description(step, trace);
  };
}

const VERBS: Record<RegistryEffect['change'], string> = {
  added: 'adds',
  replaced: 'overrides',
  changed: 'changes',
  removed: 'removes',
};

export function effectsOf({ index }: Step, trace: TraceIndex): string {
  const effects = trace.effectsIn(index, trace.endOf(index));
  const parts = Object.entries(VERBS).flatMap(([change, verb]) => {
    const ids = [
      ...new Set(effects.filter((each) => each.change === change).map(({ bean }) => bean)),
    ];
    return ids.length > 0
      ? [`${verb} ${list(ids.map((id) => beanName(trace.beans.get(id) ?? { name: id })))}`]
      : [];
  });
  return parts.length > 0 ? `It ${parts.join('; ')}.` : 'It changes no definition.';
}

export function needsOf(bean: Bean | undefined): string {
  const needs =
    bean?.dependencies.map(
      ({ name, module }) =>
        beanName({ name, module }) + (module && module !== bean.module ? ` from ${module}` : ''),
    ) ?? [];
  return needs.length > 0 ? `It gets ${list([...new Set(needs)])}.` : 'It gets no other bean.';
}
