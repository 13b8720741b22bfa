# `make firmware`: builds main.c for a Cortex-M4 and for this machine, and compares what they print.
# The top-level Makefile includes this file.

FIRMWARE = examples-c/firmware
ARM ?= arm-none-eabi-
ARM_TARGET = thumbv7em-none-eabi
ARM_ARCHIVE = build/cargo/$(ARM_TARGET)/firmware/libbordure.a
FIRMWARE_SOURCES = $(FIRMWARE)/main.c build/firmware/lambda_index.c
FIRMWARE_CFLAGS = $(WARNINGS) -Iinclude -I$(FIRMWARE)

$(ARM_ARCHIVE): $(RUST_SOURCES)
	sh scripts/cross-cargo.sh $(ARM_TARGET) core $(STATICLIB) --profile firmware -- --cfg bordure_standalone
	@touch $@

build/firmware/libbordure.a: $(ARM_ARCHIVE) scripts/isolate.sh
	@mkdir -p $(@D)
	NM=$(ARM)nm LD=$(ARM)ld OBJCOPY=$(ARM)objcopy sh scripts/isolate.sh $< $(@D)/bordure.o
	rm -f $@ && $(ARM)ar rcs $@ $(@D)/bordure.o

build/firmware/lambda_index.c: examples-c/data/lambda.fa build/examples/index $(FIRMWARE)/embed.sh
	@mkdir -p $(@D)
	build/examples/index build $< $(@D)/lambda.bdr
	sh $(FIRMWARE)/embed.sh lambda_index $(@D)/lambda.bdr >$@

build/firmware/firmware.elf: $(FIRMWARE_SOURCES) $(FIRMWARE)/board.c $(FIRMWARE)/board.ld \
		$(FIRMWARE)/board.h include/bordure.h build/firmware/libbordure.a
	$(ARM)gcc $(FIRMWARE_CFLAGS) -Os -mcpu=cortex-m4 -mthumb -nostartfiles --specs=nano.specs \
		-T $(FIRMWARE)/board.ld -Wl,--gc-sections,-z,noexecstack -o $@ $(filter %.c %.a,$^)

build/firmware/host: $(FIRMWARE_SOURCES) $(FIRMWARE)/host.c $(FIRMWARE)/board.h include/bordure.h \
		build/libbordure.a
	$(CC) $(FIRMWARE_CFLAGS) $(CFLAGS) -o $@ $(filter %.c %.a,$^)

firmware: build/firmware/firmware.elf build/firmware/host
	timeout 60 qemu-system-arm -M mps2-an386 -display none -nic none -kernel $< \
		-chardev file,id=out,path=build/firmware/board.txt -semihosting-config enable=on,chardev=out; \
		status=$$?; cat build/firmware/board.txt; exit $$status
	build/firmware/host >build/firmware/host.txt
	grep -v '^board: ' build/firmware/board.txt | diff build/firmware/host.txt -
	@echo "The Cortex-M4's answers equal the host's."
