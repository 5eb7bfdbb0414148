// A beltsonic meter for the Arduino Uno and Nano (ATmega328P): samples A0 from a timer and streams the native
// protocol. The host does all the analysis. Parts and wiring are in docs/firmware.md.
//
// It has its own main() and uses only avr-libc, so that nothing of the Arduino core, which is under the LGPL, is linked.

#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/pgmspace.h>
#include <stdlib.h>
#include <util/crc16.h>

#if !defined(__AVR_ATmega328P__)
#error "This sketch sets the ATmega328P's timer and ADC directly. Choose an Uno R3 or a classic Nano."
#endif

// "mic" or "optical".
#define SENSOR "mic"

const unsigned long BAUD = 115200;
const unsigned int SAMPLE_RATE_HZ = 4000;
const uint8_t FRAME_SAMPLES = 64;
// A power of two, so that the 8-bit counts below can wrap.
const uint8_t FRAME_SLOTS = 4;
const uint8_t FRAMES_PER_HELLO = SAMPLE_RATE_HZ / FRAME_SAMPLES;

static_assert(F_CPU % SAMPLE_RATE_HZ == 0, "The timer cannot give this rate exactly");
static_assert(SAMPLE_RATE_HZ >= 1000 && SAMPLE_RATE_HZ <= 8000, "Outside what the timer and ADC are set up for");

// `beltsonic meter flash` finds this by its mark, and fills it in. Keep it the only PROGMEM data: it then lies in the
// first page of the flash, which is written first.
struct Identity {
  char mark[4];
  char serial[9];
  char sensor[8];
};
const Identity IDENTITY PROGMEM = {{'B', 'S', 'M', '1'}, "", SENSOR};

// A board that was uploaded by hand draws a serial number at its first start, and keeps it at the end of the EEPROM.
struct DrawnSerial {
  uint32_t number;
  // Shows that the number is this sketch's, and not what another one left there.
  uint32_t complement;
};
const uint16_t DRAWN_SERIAL_ADDRESS = E2END + 1 - sizeof(DrawnSerial);
const uint8_t FRAMES_TO_DRAW = 16;

Identity identity;
DrawnSerial drawn;
volatile uint32_t watchdogJitter = 0;

struct Frame {
  uint32_t index;
  uint16_t samples[FRAME_SAMPLES];
};

// The interrupt fills slots and the loop sends them. Each count has one writer, and a byte is read in one step.
volatile Frame slots[FRAME_SLOTS];
volatile uint8_t filledCount = 0;
volatile uint8_t sentCount = 0;

void storeSample(uint16_t sample) {
  static uint32_t frameIndex = 0;
  static uint8_t position = 0;
  static bool hasSlot;

  // With no slot free the whole frame is dropped. Its INDEX is still used up, which shows the host the gap.
  if (position == 0) hasSlot = (uint8_t)(filledCount - sentCount) < FRAME_SLOTS;
  volatile Frame &frame = slots[filledCount % FRAME_SLOTS];
  if (hasSlot) frame.samples[position] = sample;
  if (++position < FRAME_SAMPLES) return;
  if (hasSlot) {
    frame.index = frameIndex;
    filledCount++;
  }
  frameIndex += FRAME_SAMPLES;
  position = 0;
}

// Takes the conversion that the last tick started, and starts the next.
ISR(TIMER1_COMPA_vect) {
  const uint16_t sample = ADC;
  ADCSRA |= _BV(ADSC);
  storeSample(sample);
}

// One step of the FNV-1a hash.
uint32_t mixed(uint32_t hash, uint16_t value) {
  return (hash ^ value) * 16777619UL;
}

// The watchdog has an oscillator of its own, which wanders against the timer differently on every chip.
ISR(WDT_vect) {
  watchdogJitter = (watchdogJitter << 3 | watchdogJitter >> 29) ^ TCNT1;
}

void takeDrawnSerial() {
  for (uint8_t place = 0; place < 8; place++) {
    identity.serial[place] = "0123456789ABCDEF"[(drawn.number >> (28 - 4 * place)) & 15];
  }
}

void loadIdentity() {
  memcpy_P(&identity, &IDENTITY, sizeof identity);
  if (identity.serial[0]) return;
  eeprom_read_block(&drawn, (const void *)DRAWN_SERIAL_ADDRESS, sizeof drawn);
  if (drawn.number == ~drawn.complement) return takeDrawnSerial();
#ifdef ARDUINO
  // The shipped image must build the same every time, so only a build in the IDE takes in the time.
  for (const char *text = __DATE__ __TIME__; *text; text++) drawn.number = mixed(drawn.number, *text);
#endif
  WDTCSR = _BV(WDIE);
}

// Draws the number from the noise of the first frames, and then stores a byte with each frame, so that none is held up.
void drawSerial(const volatile Frame &frame) {
  static uint8_t step = 0;

  if (step < FRAMES_TO_DRAW) {
    for (uint8_t position = 0; position < FRAME_SAMPLES; position++) {
      drawn.number = mixed(drawn.number, frame.samples[position]);
    }
  } else if (step == FRAMES_TO_DRAW) {
    WDTCSR = 0;
    drawn.number ^= watchdogJitter;
    drawn.complement = ~drawn.number;
  } else {
    const uint8_t place = step - FRAMES_TO_DRAW - 1;
    EEAR = DRAWN_SERIAL_ADDRESS + place;
    EEDR = ((const uint8_t *)&drawn)[place];
    cli();
    EECR = _BV(EEMPE);
    EECR |= _BV(EEPE);
    sei();
    if (place == sizeof drawn - 1) takeDrawnSerial();
  }
  step++;
}

uint16_t checksum;

void sendByte(char byte) {
  loop_until_bit_is_set(UCSR0A, UDRE0);
  UDR0 = byte;
  checksum = _crc_xmodem_update(checksum, byte);
}

void sendText(const char *text) {
  while (*text) sendByte(*text++);
}

void sendNumber(uint32_t number) {
  char digits[11];
  sendText(ultoa(number, digits, 10));
}

void beginFrame(const char *text) {
  sendByte('$');
  checksum = 0xFFFF;
  sendText(text);
}

void endFrame() {
  const uint16_t ofBody = checksum;
  sendByte('*');
  for (int8_t shift = 12; shift >= 0; shift -= 4) sendByte("0123456789ABCDEF"[(ofBody >> shift) & 15]);
  sendByte('\n');
}

void sendHello() {
  beginFrame("HELLO,1,");
  sendNumber(SAMPLE_RATE_HZ);
  sendText(",10,1,");
  sendText(identity.sensor);
  sendText(",uno,");
  sendText(identity.serial);
  endFrame();
}

void sendData(const volatile Frame &frame) {
  static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  beginFrame("DATA,");
  sendNumber(frame.index);
  sendByte(',');
  for (uint8_t position = 0; position < FRAME_SAMPLES; position++) {
    const uint16_t sample = frame.samples[position];
    sendByte(DIGITS[sample >> 6]);
    sendByte(DIGITS[sample & 63]);
  }
  endFrame();
}

void startHardware() {
  // Eight data bits at double speed, which comes nearest to the baud rate.
  UCSR0A = _BV(U2X0);
  UBRR0 = (F_CPU / 4 / BAUD - 1) / 2;
  UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
  UCSR0B = _BV(TXEN0);

  // Selects A0 against the supply, and leaves a true result for the first tick to take.
  DIDR0 = _BV(ADC0D);
  ADMUX = _BV(REFS0);
  ADCSRA = _BV(ADEN) | _BV(ADSC) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0);
  loop_until_bit_is_clear(ADCSRA, ADSC);

  // Timer 1 counts every clock cycle and starts again at OCR1A.
  TCCR1B = 0;
  TCCR1A = 0;
  TCNT1 = 0;
  OCR1A = F_CPU / SAMPLE_RATE_HZ - 1;
  TIFR1 = _BV(OCF1A);
  TIMSK1 = _BV(OCIE1A);
  TCCR1B = _BV(WGM12) | _BV(CS10);
  sei();
}

int main() {
  loadIdentity();
  startHardware();
  for (uint8_t framesUntilHello = 0;; sentCount++) {
    while (sentCount == filledCount) {}
    const volatile Frame &frame = slots[sentCount % FRAME_SLOTS];
    // The host holds DATA until the first HELLO, which waits for the serial number.
    if (!identity.serial[0]) {
      drawSerial(frame);
    } else if (framesUntilHello-- == 0) {
      sendHello();
      framesUntilHello = FRAMES_PER_HELLO - 1;
    }
    sendData(frame);
  }
}
