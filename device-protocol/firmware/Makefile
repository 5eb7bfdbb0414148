# Builds the image that `beltsonic meter flash` writes. It needs Debian's gcc-avr and avr-libc, and no Arduino package.
OUT ?= .

$(OUT)/beltsonic_meter.hex: beltsonic_meter/beltsonic_meter.ino Makefile
	avr-g++ -mmcu=atmega328p -DF_CPU=16000000UL -std=gnu++11 -Os -Wall -Werror -Wl,--trace -x c++ $< -o $(OUT)/meter.elf
	avr-objcopy -O ihex -R .eeprom $(OUT)/meter.elf $@
	rm $(OUT)/meter.elf
