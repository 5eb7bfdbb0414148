import { InputError, type Warning } from '../../errors.js';
import type { MeterEvent, MeterInfo } from '../../meters/meter.js';
import { PluckFinder } from '../../signal/pluck-finder.js';
import type { Pluck, PluckEvent, SampleBlock } from '../../signal/types.js';
import { plural } from '../../text.js';
import { formatFrequency } from '../../units/format.js';
import type { Heard, ListenOptions } from './heard.js';
import { InputWatch, isSaturated, SATURATED } from './input-watch.js';
import { PauseWatch, UNPROVEN_BURSTS } from './pause-watch.js';

/** A rate that was timed from the arrival of bare samples is warned of above the first, and refused above the second. */
const CLOCK_DOUBT = { warned: 0.01, refused: 0.02 };
const DOUBTFUL_CLOCK = {
  code: 'doubtful-clock',
  reason: 'The sample rate is in doubt: sample on a timer, and leave out --rate.',
};

/** Rejections whose remedy would mislead while the input itself is at fault. */
const VAGUE_REJECTIONS = ['too-quiet', 'too-noisy', 'rang-too-briefly', 'not-a-free-ring', 'incomplete-ring'];
/** A pluck among long bursts waits this long for the rest of its ring, which shows whether they join. */
const BURST_WAIT_S = 2;

function onsetOf(event: PluckEvent): number {
  return event.kind === 'pluck' ? event.pluck.atS : event.rejection.atS;
}

/**
 * The highest belt that a stream can give. A tone near half the rate is too close to its own alias. A plain sketch has
 * no filter either, and at 3.5 times the belt's frequency its overtones fold down into a ring an octave lower.
 */
export function highestBeltHz(sampleRateHz: number, info: MeterInfo | null): number {
  return sampleRateHz / (info?.protocol === 'samples' ? 3.7 : 2.5);
}

function slowRateProblem(sampleRateHz: number, info: MeterInfo | null, targetMaxHz = 0): Warning | null {
  if (targetMaxHz <= highestBeltHz(sampleRateHz, info)) return null;
  const neededHz = Math.max(1000, Math.ceil((4 * targetMaxHz) / 1000) * 1000);
  const message = `The sample rate, ${Math.round(sampleRateHz)} Hz, is too low for a target that reaches ${formatFrequency(targetMaxHz)}: the belt would read as a lower note. Sample at ${neededHz} Hz or more, with a baud rate to match, or use the computer's microphone.`;
  return { code: 'slow-rate', message };
}

/** One unbroken run of a meter, from a start or restart to the next. */
export class SampleRun {
  readonly sampleRateHz: number;
  /** Seconds from the start of the first run to the end of this one. */
  endS: number;
  /** Null for a sound card and the native protocol, which sample without a break or own up to it. */
  readonly pauses: PauseWatch | null;
  private readonly input: InputWatch;
  private readonly slowRate: Warning | null;
  /** Undefined until the input has been judged. */
  private reportedProblem: Warning | null | undefined;
  private finder: PluckFinder | null;
  private readonly found: PluckEvent[] = [];
  private readonly channel: number | null;
  private clock = { factor: 1, uncertainty: 0 };

  constructor(
    { sampleRateHz, channelCount, fullScale }: Extract<MeterEvent, { kind: 'stream' }>,
    private readonly startS: number,
    info: MeterInfo | null,
    { band: { targetMaxHz, ...band }, channel }: ListenOptions,
  ) {
    if (channel !== null && channel > channelCount) {
      throw new InputError(
        `There is no channel ${channel}: the input has ${plural(channelCount, 'channel')}. Choose one of them, or leave out --channel.`,
      );
    }
    this.sampleRateHz = sampleRateHz;
    this.channel = channel;
    this.endS = startS;
    this.pauses = fullScale === null ? new PauseWatch(sampleRateHz) : null;
    this.input = new InputWatch(sampleRateHz, fullScale, info?.kind === 'microphone');
    this.slowRate = slowRateProblem(sampleRateHz, info, targetMaxHz);
    this.finder = new PluckFinder({ sampleRateHz, channelCount: channel === null ? channelCount : 1, band });
  }

  /** `factor` is the true rate over the stated one. */
  correctClock(factor: number, uncertainty: number): void {
    this.clock = { factor, uncertainty };
  }

  push({ startIndex, channels }: SampleBlock): Heard[] {
    this.endS = this.startS + (startIndex + (channels[0]?.length ?? 0)) / this.sampleRateHz;
    const chosen = this.channel === null ? channels : channels.slice(this.channel - 1, this.channel);
    const levels = this.input.push(chosen).map((each): Heard => ({ kind: 'levels', levels: each }));
    this.pauses?.push({ startIndex, channels: chosen });
    this.found.push(...(this.finder?.push({ startIndex, channels: chosen }) ?? []));
    const [first] = this.found;
    const isWaiting = first && this.pauses?.isInDoubt && this.endS - this.startS < onsetOf(first) + BURST_WAIT_S;
    const found = isWaiting ? [] : this.found.splice(0);
    if (found.length > 0) this.pauses?.check();
    const canJudge = this.input.hasHeardEnough || this.lastingProblem !== null;
    return [...levels, ...(canJudge ? this.problemIfChanged() : []), ...found.map((event) => this.judged(event))];
  }

  finish(): Heard[] {
    if (!this.finder) return [];
    const found = [...this.found.splice(0), ...this.finder.finish()];
    this.finder = null;
    this.pauses?.check();
    return [...this.problemIfChanged(), ...found.map((event) => this.judged(event))];
  }

  /** What makes every frequency of this run wrong. */
  private get lastingProblem(): Warning | null {
    return this.pauses?.problem ?? this.slowRate;
  }

  private problemIfChanged(): Heard[] {
    const problem = this.lastingProblem ?? this.input.problem;
    if (this.reportedProblem !== undefined && problem?.message === this.reportedProblem?.message) return [];
    this.reportedProblem = problem;
    return [{ kind: 'input', problem }];
  }

  private judged(event: PluckEvent): Heard {
    const isVague = event.kind === 'rejected' && VAGUE_REJECTIONS.includes(event.rejection.code);
    const saturation = this.input.recent.some(isSaturated) ? SATURATED : null;
    const doubt = this.pauses?.isInDoubt ? UNPROVEN_BURSTS : null;
    const problem = this.lastingProblem ?? doubt ?? (isVague ? (this.input.problem ?? saturation) : null);
    const atS = this.startS + onsetOf(event);
    const cause = problem && { code: problem.code, reason: problem.message };
    if (event.kind === 'rejected') return { kind: 'rejected', rejection: { ...event.rejection, ...cause, atS } };
    return cause ? { kind: 'rejected', rejection: { ...cause, atS } } : this.onTrueClock(event.pluck);
  }

  private onTrueClock(pluck: Pluck): Heard {
    const { atS, frequencyHz, uncertaintyHz, modeCount, stiffness, ring, warnings } = pluck;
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
