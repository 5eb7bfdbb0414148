// Says that the plucks agree, to someone whose eyes are on the belt. A microphone would hear a vibration as a ring.

/** Above every frequency that is listened for. */
export const CHIME = { hz: 6500, lengthS: 0.15, everyS: 0.25, gain: 0.3 };

/** One note for a belt, and two for the whole drive. Each swells and fades, so that it has no click to be heard. */
export function chime(context: AudioContext, count: number): void {
  const swell = Float32Array.from({ length: 33 }, (_, step) => CHIME.gain * Math.sin((Math.PI * step) / 32) ** 2);
  for (let note = 0; note < count; note++) {
    const startS = context.currentTime + 0.02 + note * CHIME.everyS;
    const [tone, volume] = [new OscillatorNode(context, { frequency: CHIME.hz }), new GainNode(context, { gain: 0 })];
    volume.gain.setValueCurveAtTime(swell, startS, CHIME.lengthS);
    tone.connect(volume).connect(context.destination);
    tone.start(startS);
    tone.stop(startS + CHIME.lengthS);
  }
}
