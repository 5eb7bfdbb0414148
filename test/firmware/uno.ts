import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as avr from 'avr8js';
import MemoryMap from 'nrf-intel-hex';

export const CLOCK_HZ = 16e6;
const FLASH_BYTES = 32 * 1024;
const RAM_BYTES = 2048;
const BOOTLOADERS = '/usr/share/arduino/hardware/arduino/avr/bootloaders';
const SKETCH = 'device-protocol/firmware/beltsonic_meter/beltsonic_meter.ino';

/** Compiles the sketch with Debian's Arduino packages, and gives the flash image. */
export function compileSketch(builder: string, folder: string, board: string) {
  execFileSync(builder, [
    ...['-compile', '-fqbn', `arduino:avr:${board}`, '-build-path', folder, '-tools', '/usr/bin'],
    ...['-hardware', '/usr/share/arduino/hardware', '-hardware', '/usr/share/arduino-builder'],
    // Debian's core uses a constant that its compiler's headers do not define.
    ...['-prefs', 'compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__', SKETCH],
  ]);
  const image = join(folder, 'flash.bin');
  execFileSync('avr-objcopy', ['-O', 'binary', '-R', '.eeprom', join(folder, 'beltsonic_meter.ino.elf'), image]);
  return readFileSync(image);
}

export function flashOf(hex: string) {
  return Buffer.from(MemoryMap.fromHex(hex.trim()).slicePad(0, FLASH_BYTES, 0xff));
}

/** A real bootloader from Debian's Arduino core: the flash that holds it alone, and its first address. */
export function bootloaderOf(name: 'optiboot' | 'old', folder: string, chip = 'atmega328p') {
  if (name === 'old') {
    return {
      flash: flashOf(readFileSync(`${BOOTLOADERS}/atmega/ATmegaBOOT_168_atmega328.hex`, 'utf8')),
      start: 0x7800,
    };
  }
  // Debian's own image of optiboot overruns the flash. Without the blinking it fits.
  const [elf, hex] = [join(folder, 'optiboot.elf'), join(folder, 'optiboot.hex')];
  execFileSync('avr-gcc', [
    ...[`-mmcu=${chip}`, '-Os', '-fno-inline-small-functions', '-fno-split-wide-types', '-w'],
    ...['-DF_CPU=16000000L', '-DLED_START_FLASHES=0', '-DBAUD_RATE=115200', '-nostartfiles', '-nostdlib'],
    '-Wl,--section-start=.text=0x7e00,--section-start=.version=0x7ffe,--relax,--gc-sections',
    ...[`${BOOTLOADERS}/optiboot/optiboot.c`, '-o', elf],
  ]);
  execFileSync('avr-objcopy', ['-j', '.text', '-j', '.version', '-O', 'ihex', elf, hex]);
  return { flash: flashOf(readFileSync(hex, 'utf8')), start: 0x7e00 };
}

/** An emulated ATmega328P with `voltsAt(seconds)` on pin A0. */
export function emulate(
  image: Uint8Array,
  voltsAt: (atS: number) => number,
  eeprom = new avr.EEPROMMemoryBackend(1024),
) {
  const flash = new Uint8Array(FLASH_BYTES);
  flash.set(image);
  const cpu = new avr.CPU(new Uint16Array(flash.buffer), RAM_BYTES);
  new avr.AVRTimer(cpu, avr.timer1Config);
  new avr.AVREEPROM(cpu, eeprom);
  new avr.AVRWatchdog(cpu, avr.watchdogConfig, new avr.AVRClock(cpu, CLOCK_HZ, avr.clockConfig));
  const uart = new avr.AVRUSART(cpu, avr.usart0Config, CLOCK_HZ);
  const adc = new avr.AVRADC(cpu, avr.adcConfig);
  const sent: number[] = [];
  const conversions: { cycle: number; volts: number }[] = [];
  uart.onByteTransmit = (byte) => sent.push(byte);
  const convert = adc.onADCRead;
  adc.onADCRead = (input) => {
    adc.channelValues[0] = voltsAt(cpu.cycles / CLOCK_HZ);
    conversions.push({ cycle: cpu.cycles, volts: adc.channelValues[0] });
    convert(input);
  };
  function runFor(seconds: number) {
    const { avrInstruction } = avr;
    for (const end = cpu.cycles + seconds * CLOCK_HZ; cpu.cycles < end; cpu.tick()) avrInstruction(cpu);
  }
  return { cpu, flash, eeprom, uart, conversions, runFor, output: () => Buffer.from(sent) };
}
