# `make firmware`: runs main.c and tour.c on a Cortex-M4 under QEMU, and compares what they print with
# this machine's answers. The top-level Makefile includes this file.

# The reads that the board is sent: any plain FASTA or FASTQ file.
READS ?= data/nanopore.fq

# Any of sets, regex, textbook, indexes and schemes, with commas. Without them a matcher takes one literal pattern.
ENGINES ?=

FIRMWARE = examples-c/firmware
ARM ?= arm-none-eabi-
ARM_TARGET = thumbv7em-none-eabi
ARM_ARCHIVE = build/cargo/$(ARM_TARGET)/firmware/libbordure.a
BOARD = $(FIRMWARE)/board.c $(FIRMWARE)/board.h $(FIRMWARE)/board.ld include/bordure.h build/firmware/libbordure.a
FIRMWARE_CFLAGS = $(WARNINGS) $(filter -W%,$(CFLAGS)) -Iinclude

# Cargo sees to changes, in ENGINES too.
.PHONY: ask-cargo
$(ARM_ARCHIVE): ask-cargo
	sh scripts/cross-cargo.sh $(ARM_TARGET) core $(STATICLIB) --features "$(ENGINES)" --profile firmware \
		--target-dir build/cargo -- --cfg bordure_standalone

build/firmware/libbordure.a: $(ARM_ARCHIVE) scripts/isolate.sh
	@mkdir -p $(@D)
	NM=$(ARM)nm LD=$(ARM)ld OBJCOPY=$(ARM)objcopy sh scripts/isolate.sh $< $(@D)/bordure.o
	rm -f $@ && $(ARM)ar rcs $@ $(@D)/bordure.o

build/firmware/barcodes_image.bdr: examples-c/data/ont-barcodes.fa build/examples/demux
	@mkdir -p $(@D)
	build/examples/demux --save $@ $< /dev/null

build/firmware/lambda_index.bdr: examples-c/data/lambda.fa build/examples/index
	@mkdir -p $(@D)
	build/examples/index build $< $@

build/firmware/%.c: build/firmware/%.bdr $(FIRMWARE)/embed.sh
	sh $(FIRMWARE)/embed.sh $* $< >$@

# $(call link_firmware,KIB OF FLASH FOR THE LIBRARY,KIB OF RAM FOR ALL)
link_firmware = $(ARM)gcc $(FIRMWARE_CFLAGS) -Os -mcpu=cortex-m4 -mthumb -nostartfiles --specs=nano.specs \
	-Wl,--gc-sections,--emit-relocs,-z,noexecstack,--defsym=library_budget=$(1)K,--defsym=ram_size=$(2)K \
	-T $(FIRMWARE)/board.ld -o $@ $(filter %.c,$^) $(filter %.a,$^)

build/firmware/main.elf: $(FIRMWARE)/main.c build/firmware/barcodes_image.c examples-c/read_ends.h $(BOARD)
	$(call link_firmware,32,8)

build/firmware/tour.elf: $(FIRMWARE)/tour.c build/firmware/lambda_index.c $(BOARD)
	$(call link_firmware,128,32)

build/firmware/tour: $(FIRMWARE)/tour.c build/firmware/lambda_index.c $(FIRMWARE)/host.c $(FIRMWARE)/board.h \
		include/bordure.h build/libbordure.a
	$(CC) $(FIRMWARE_CFLAGS) $(CFLAGS) -o $@ $(filter %.c %.a,$^)

# $(call run_firmware,PROGRAM,COMMAND THAT GIVES THE HOST'S ANSWERS,BYTES OF STACK FOR A CALL)
define run_firmware
	$(ARM)objdump -dr --no-show-raw-insn build/firmware/$(1).elf | awk -v budget=$(3) -f $(FIRMWARE)/stack.awk
	timeout 600 qemu-system-arm -M mps2-an386 -display none -nic none -kernel build/firmware/$(1).elf \
		-chardev file,id=out,path=build/firmware/$(1).board -semihosting-config enable=on,chardev=out,arg=$(READS); \
		status=$$?; tail -n 8 build/firmware/$(1).board; exit $$status
	$(2) >build/firmware/$(1).host
	grep -v '^board: ' build/firmware/$(1).board | diff build/firmware/$(1).host -
	@echo "$(1): the Cortex-M4's $$(wc -l <build/firmware/$(1).host) lines equal the host's."
endef

firmware: build/firmware/main.elf build/firmware/tour.elf build/firmware/tour $(READS)
	$(call run_firmware,tour,build/firmware/tour,6144)
	$(call run_firmware,main,build/examples/demux examples-c/data/ont-barcodes.fa $(READS),1024)
