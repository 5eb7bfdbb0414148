import type { VNode } from 'preact';
import type { Message } from '../../../visit/session/guidance.js';

const SHAPES: Record<Message['tone'], string> = { good: '✓', bad: '✕', warning: '!', advice: '›' };

/** A command stands between backticks. */
export function Prose({ text }: { text: string }): VNode {
  return <>{text.split('`').map((part, at) => (at % 2 === 1 ? <code key={part}>{part}</code> : part))}</>;
}

export function Notes({ messages }: { messages: (Message | null | false)[] }): VNode {
  return (
    <>
      {messages.map(
        (message) =>
          message && (
            <p key={message.text} class={`note ${message.tone}`} role={message.tone === 'bad' ? 'alert' : undefined}>
              <b aria-hidden="true">{SHAPES[message.tone]}</b>
              <span>
                <Prose text={message.text} />
              </span>
            </p>
          ),
      )}
    </>
  );
}

export function Problem({ text }: { text: string | null }): VNode {
  return <Notes messages={[text !== null && { tone: 'bad', text }]} />;
}
