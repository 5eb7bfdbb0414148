import { emitKeypressEvents, type Interface, type Key } from 'node:readline';

const NAMED_KEYS: Record<string, string> = {
  return: 'enter',
  enter: 'enter',
  backspace: 'backspace',
  delete: 'backspace',
  escape: 'escape',
  up: 'up',
  down: 'down',
  tab: 'tab',
};

const PASTED = 'pasted:';

/** The text of a paste, on one line; null for any other key. */
export function pastedText(key: string): string | null {
  return key.startsWith(PASTED) ? key.slice(PASTED.length).replace(/\p{Cc}+/gu, ' ') : null;
}

/** Keys one at a time and in order, however fast they were typed: a character, a name such as `enter`, or a whole paste. */
export class Keyboard {
  private readonly typedAhead: string[] = [];
  /** The paste that is arriving. */
  private paste: string | null = null;
  private deliver: ((key: string) => void) | null = null;

  constructor(private readonly input: NodeJS.ReadStream) {
    // By default Node waits half a second to tell Escape from the start of an arrow key.
    emitKeypressEvents(input, { escapeCodeTimeout: 50 } as unknown as Interface);
    input.setRawMode(true).on('keypress', this.onKeypress).resume();
  }

  close(): void {
    this.input.off('keypress', this.onKeypress).setRawMode(false).pause();
  }

  press(key: string): void {
    if (this.deliver) this.deliver(key);
    else this.typedAhead.push(key);
    this.deliver = null;
  }

  async next(): Promise<string> {
    return (
      this.typedAhead.shift() ??
      new Promise((resolve) => {
        this.deliver = resolve;
      })
    );
  }

  /**
   * Not every terminal marks a paste. There, words that arrive in the same instant as a line break were pasted, and are
   * given as one paste. Null where the break was a press of Enter.
   */
  takePastedLines(): string | null {
    const isText = (key: string): boolean => key === 'enter' || key === 'tab' || isCharacter(key);
    const end = this.typedAhead.findIndex((key) => !isText(key));
    const keys = this.typedAhead.slice(0, end < 0 ? undefined : end);
    const text = keys.map((key) => (isCharacter(key) ? key : '\n')).join('');
    if (!/^\n*[^\n]*\p{L}{2}/u.test(text)) return null;
    this.typedAhead.splice(0, keys.length);
    return `${PASTED}\n${text}`;
  }

  private readonly onKeypress = (
    character: string | undefined,
    { name = '', sequence = '', ctrl, shift }: Key,
  ): void => {
    if (name === 'paste-start') this.paste = '';
    else if (name === 'paste-end') {
      this.press(PASTED + (this.paste ?? ''));
      this.paste = null;
    } else if (this.paste !== null) this.paste += sequence;
    else if (ctrl) this.press(`ctrl-${name}`);
    else if (name === 'tab' && shift) this.press('shift-tab');
    else if (NAMED_KEYS[name]) this.press(NAMED_KEYS[name]);
    else if (character && isCharacter(character)) this.press(character);
  };
}

export function isCharacter(key: string): boolean {
  return /^\P{Cc}$/u.test(key);
}
