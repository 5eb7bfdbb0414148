// Loaded before the command, to run it on another day.
const shiftMs = Number(process.env.SHIFT_DAYS) * 86_400_000;
const { now } = Date;
globalThis.Date = class extends Date {
  constructor(...given) {
    super(...(given.length > 0 ? given : [now() + shiftMs]));
  }

  static now() {
    return now() + shiftMs;
  }
};
