import { resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../../errors.js';
import { type Source, warningEvent } from '../../events.js';
import type { MeterEvent } from '../../meter.js';
import { type Program, startProgram } from '../../program.js';
import { type ByteReader, decodedText } from '../byte-reader.js';
import { readWav } from './wav.js';

/** ffmpeg's name for each container, and how one begins. Playlists, which could name other files, are not among them. */
const CONTAINERS: Record<string, RegExp> = {
  mov: /^.{4}ftyp/s,
  mp3: /^(?:ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb][^\xf0-\xff])/,
  aac: /^\xff[\xf0\xf1\xf8\xf9]/,
  ogg: /^OggS/,
  flac: /^fLaC/,
  aiff: /^FORM.{4}AIF/s,
  caf: /^caff\0/,
  amr: /^#!AMR/,
  matroska: /^.E\xdf\xa3/s,
  asf: /^0&\xb2u/,
};

/** That a pipe cannot seek is logged as an error too, although ffmpeg then reads it whole. */
const COMPLAINT = /\[(?:error|fatal)\] (?!Inner protocol failed to seek)(.*)/;

export function isCompressedAudio(head: Uint8Array): boolean {
  const start = decodedText(head, 12);
  return Object.values(CONTAINERS).some((pattern) => pattern.test(start));
}

/** Decodes through the user's ffmpeg: a file by its path, since it may have to seek, and a pipe by its bytes. */
export async function* readCompressed(
  input: string | ByteReader,
  source: Source,
  signal: AbortSignal,
): AsyncGenerator<MeterEvent> {
  const from =
    typeof input === 'string'
      ? ['-protocol_whitelist', 'file', '-i', `file:${resolve(input)}`]
      : ['-protocol_whitelist', 'cache,pipe', '-read_ahead_limit', '-1', '-i', 'cache:pipe:0'];
  const formats = ['-format_whitelist', [...Object.keys(CONTAINERS), 'wav'].join(',')];
  const quietly = ['-nostdin', '-hide_banner', '-nostats', '-loglevel', 'level+info'];
  const to = ['-vn', '-c:a', 'pcm_f32le', '-f', 'wav', 'pipe:1'];
  const ffmpeg = await startProgram(['ffmpeg', ...quietly, ...formats, ...from, ...to], signal);
  if (ffmpeg === null) {
    throw new InputError(`${source.name} is compressed audio, which needs ffmpeg. Install ffmpeg, or save it as WAV.`);
  }
  try {
    // If feeding it fails, ffmpeg fails too and says why.
    if (typeof input !== 'string') pipeline(input.pieces(), ffmpeg.input).catch(() => {});
    yield* decode(ffmpeg, source);
  } finally {
    ffmpeg.stop();
  }
}

async function* decode(ffmpeg: Program, source: Source): AsyncGenerator<MeterEvent> {
  const hasSound = (await ffmpeg.output.peek(1)).length > 0;
  let sampleRateHz = 0;
  let durationS = 0;
  for await (const event of hasSound ? readWav(ffmpeg.output, source) : []) {
    yield event;
    if (event.kind === 'stream') sampleRateHz = event.sampleRateHz;
    if (event.kind !== 'samples') continue;
    durationS ||= durationIn(ffmpeg.messages());
    if (durationS) yield { kind: 'progress', fraction: Math.min(1, event.block.startIndex / sampleRateHz / durationS) };
  }
  const failure = await ffmpeg.failure();
  const complaint = COMPLAINT.exec(ffmpeg.messages())?.[1];
  if (failure !== null || !hasSound) {
    const reason = complaint ?? failure ?? 'it holds no sound';
    throw new InputError(`ffmpeg cannot decode ${source.name}: ${reason}.\nCheck that it plays, and copy it again.`);
  }
  if (complaint) yield warningEvent('file-damaged', `Part of ${source.name} could not be decoded: ${complaint}`);
}

function durationIn(messages: string): number {
  const [, hours = 0, minutes = 0, seconds = 0] = /Duration: (\d+):(\d+):([\d.]+)/.exec(messages) ?? [];
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
}
