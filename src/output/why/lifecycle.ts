import type { Framework } from '../../frameworks/index.js';
import type { WhyAnswer } from '../../queries/why.js';
import { renderBlocks } from '../blocks.js';
import { paragraphs, wrap, type View } from '../layout.js';
import { renderWhy } from './index.js';

/** `beans why --lifecycle`: the usual answer, followed by each bean's lifecycle calls. */
export function renderWhyLifecycle(
  answer: WhyAnswer,
  { title, lifecycleOf }: Framework,
  view: View,
): string[] {
  const why = renderWhy(answer, view);
  if (answer.beans.length === 0) return why;
  const calls = lifecycleOf
    ? renderBlocks(
        answer.beans.flatMap(({ bean }) => lifecycleOf(bean)),
        view,
        '',
      )
    : wrap(`beanscope does not list the life-cycle hooks of ${title}.`, view);
  return paragraphs([why, calls]);
}
