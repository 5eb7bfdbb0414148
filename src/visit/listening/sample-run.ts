import { InputError } from '../../errors.js';
import { PluckFinder } from '../../signal/pluck-finder.js';
import type { PluckEvent, SampleBlock } from '../../signal/types.js';
import { plural } from '../../text.js';
import type { Heard, ListenOptions } from './heard.js';

/** A rate that was timed from the arrival of bare samples is warned of above the first, and refused above the second. */
const CLOCK_DOUBT = { warned: 0.01, refused: 0.02 };
const DOUBTFUL_CLOCK = {
  code: 'doubtful-clock',
  reason: 'The sample rate is in doubt: sample on a timer, and leave out --rate.',
};

/** One unbroken run of a meter, from a start or restart to the next. */
export class SampleRun {
  /** Seconds from the start of the first run to the end of this one. */
  endS: number;
  private finder: PluckFinder | null;
  private readonly channel: number | null;
  private clock = { factor: 1, uncertainty: 0 };

  constructor(
    readonly sampleRateHz: number,
    channelCount: number,
    private readonly startS: number,
    { band, channel }: ListenOptions,
  ) {
    if (channel !== null && channel > channelCount) {
      throw new InputError(
        `There is no channel ${channel}: the input has ${plural(channelCount, 'channel')}. Choose one of them, or leave out --channel.`,
      );
    }
    this.channel = channel;
    this.endS = startS;
    this.finder = new PluckFinder({ sampleRateHz, channelCount: channel === null ? channelCount : 1, band });
  }

  /** `factor` is the true rate over the stated one. */
  correctClock(factor: number, uncertainty: number): void {
    this.clock = { factor, uncertainty };
  }

  push({ startIndex, channels }: SampleBlock): Heard[] {
    this.endS = this.startS + (startIndex + (channels[0]?.length ?? 0)) / this.sampleRateHz;
    const chosen = this.channel === null ? channels : channels.slice(this.channel - 1, this.channel);
    return this.finder?.push({ startIndex, channels: chosen }).map((event) => this.onTrueClock(event)) ?? [];
  }

  finish(): Heard[] {
    const events = this.finder?.finish() ?? [];
    this.finder = null;
    return events.map((event) => this.onTrueClock(event));
  }

  private onTrueClock(event: PluckEvent): Heard {
    if (event.kind === 'rejected') {
      return { kind: 'rejected', rejection: { ...event.rejection, atS: this.startS + event.rejection.atS } };
    }
    const { atS, frequencyHz, uncertaintyHz, modeCount, stiffness, ring, warnings } = event.pluck;
    const { factor, uncertainty } = this.clock;
    if (uncertainty > CLOCK_DOUBT.refused) {
      return { kind: 'rejected', rejection: { atS: this.startS + atS, ...DOUBTFUL_CLOCK } };
    }
    const doubts =
      uncertainty > CLOCK_DOUBT.warned ? [{ code: DOUBTFUL_CLOCK.code, message: DOUBTFUL_CLOCK.reason }] : [];
    return {
      kind: 'pluck',
      pluck: {
        atS: this.startS + atS,
        frequencyHz: frequencyHz * factor,
        uncertaintyHz: Math.hypot(uncertaintyHz, frequencyHz * uncertainty) * factor,
        modeCount,
        ...(stiffness !== undefined && { stiffness }),
        ring: { ...ring, sampleRateHz: ring.sampleRateHz * factor },
        warnings: [...warnings, ...doubts],
      },
    };
  }
}
