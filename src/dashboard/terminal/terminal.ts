import { constants } from 'node:os';
import { type Instance, render } from 'ink';
import type { ReactElement } from 'react';
import type { DriveOptions } from '../../drives/options.js';
import { typedUnits } from '../../drives/spec.js';
import type { UnitSystem } from '../../units/format.js';
import type { Appearance } from './appearance.js';
import { Keyboard } from './keyboard.js';
import { Painter } from './painter.js';

// The alternate screen, no cursor, no wrapping and bracketed paste; then the reverse.
const TAKE_OVER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h';
const HAND_BACK = '\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l';

export interface Size {
  columns: number;
  rows: number;
}

export type View = (size: Size) => ReactElement;

/** What the technician has chosen, which lasts from screen to screen. */
export interface Preferences {
  /** Undefined leaves it to each drive. */
  units: UnitSystem | undefined;
  isMuted: boolean;
}

/** The whole terminal, for as long as the dashboard runs. A screen shows a view and then waits for keys. */
export class Terminal {
  readonly keyboard = new Keyboard(process.stdin);
  /** The key that would carry on the work on the screen now shown, if any. */
  suggestKey: (() => string | null) | undefined;
  private readonly painter: Painter;
  private readonly ink: Instance;
  private view: View | null = null;
  private pendingDraw: NodeJS.Immediate | undefined;

  constructor(
    appearance: Appearance,
    readonly preferences: Preferences,
  ) {
    this.painter = new Painter(process.stdout, appearance);
    for (const [event, listener] of this.processListeners) process.on(event, listener);
    process.stdout.on('resize', this.onResize).write(TAKE_OVER);
    // In debug mode ink hands over each frame whole and at once, in CI too.
    this.ink = render(null, { stdout: this.painter as unknown as NodeJS.WriteStream, debug: true });
  }

  /** Shows a view until a key is pressed. */
  ask(view: View, suggestKey?: () => string | null): Promise<string> {
    this.view = view;
    this.suggestKey = suggestKey;
    this.redraw();
    return this.keyboard.next();
  }

  /** Draws the current view again, once for any number of calls in a turn. */
  redraw(): void {
    this.pendingDraw ??= setImmediate(() => this.drawNow());
  }

  /** Draws before returning, for when the work that follows holds up everything else. */
  drawNow(): void {
    clearImmediate(this.pendingDraw);
    this.pendingDraw = undefined;
    this.ink.rerender(this.view?.({ columns: this.painter.columns, rows: this.painter.rows }));
  }

  unitsFor(drive: DriveOptions = {}): UnitSystem {
    return this.preferences.units ?? typedUnits(drive);
  }

  switchUnits(drive?: DriveOptions): void {
    this.preferences.units = this.unitsFor(drive) === 'metric' ? 'imperial' : 'metric';
  }

  ringBell(): void {
    if (!this.preferences.isMuted) process.stdout.write('\x07');
  }

  close(): void {
    for (const [event, listener] of this.processListeners) process.off(event, listener);
    clearImmediate(this.pendingDraw);
    this.ink.unmount();
    process.stdout.off('resize', this.onResize).write(HAND_BACK);
    this.keyboard.close();
  }

  private readonly onResize = (): void => {
    this.painter.forgetScreen();
    this.redraw();
  };

  private readonly processListeners: [event: string, listener: () => void][] = [
    ['exit', () => this.close()],
    ['SIGINT', () => this.keyboard.press('ctrl-c')],
    // Past a limit on file size a write must fail, so that it can be tried again. ink would let the signal kill.
    ['SIGXFSZ', () => {}],
    ['SIGTERM', () => process.exit(128 + constants.signals.SIGTERM)],
    ['SIGHUP', () => process.exit(128 + constants.signals.SIGHUP)],
  ];
}
