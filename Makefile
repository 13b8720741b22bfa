CARGO ?= cargo
OBJCOPY ?= objcopy
CFLAGS ?= -O2
WARNINGS = -std=c99 -Wall -Wextra -pedantic

RUST_SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs')
STATICLIB = rustc --lib --locked --crate-type staticlib --no-default-features --features capi \
	--target-dir build/cargo
SONAME = libbordure.so.0

SHARED_C = examples-c/common.c examples-c/input.c
PROGRAMS = $(patsubst examples-c/%.c,build/examples/%,$(filter-out $(SHARED_C),$(wildcard examples-c/*.c)))
# `make ZLIB=` builds the programs without gzip, as happens where zlib's header is missing.
ZLIB ?= $(shell $(CC) $(CPPFLAGS) -E -include zlib.h -x c /dev/null >/dev/null 2>&1 && echo yes)

.PHONY: all test header data bench clean
.DELETE_ON_ERROR:

all: build/libbordure.a build/libbordure.so $(PROGRAMS)

build/cargo/capi/libbordure.a: $(RUST_SOURCES)
	$(CARGO) $(STATICLIB) --profile capi -- --cfg bordure_standalone
	@touch $@

build/bordure.o: build/cargo/capi/libbordure.a scripts/isolate.sh
	LD="$(LD)" OBJCOPY="$(OBJCOPY)" sh scripts/isolate.sh $< $@

build/libbordure.a: build/bordure.o
	rm -f $@ && $(AR) rcs $@ $<

build/libbordure.so: build/bordure.o
	$(CC) -shared -nostartfiles -Wl,-soname,$(SONAME) -Wl,-z,defs $(LDFLAGS) -o build/$(SONAME) $<
	ln -sf $(SONAME) $@

build/examples/%: examples-c/%.c $(SHARED_C) examples-c/common.h include/bordure.h build/libbordure.a
	@mkdir -p $(@D)
	$(CC) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -Iinclude $(if $(ZLIB),-DHAVE_ZLIB) $(LDFLAGS) -o $@ \
		$< $(SHARED_C) build/libbordure.a $(if $(ZLIB),-lz)

test: all
	$(CARGO) test --locked --features header

header:
	BORDURE_WRITE_HEADER=1 $(CARGO) test --features header --test c the_committed_header_is_current

data:
	sh scripts/get-data.sh data

# ROWS picks rows by prefix, and CPU caps our level. Only the peers are compiled for this very CPU.
PEERS = RUSTFLAGS='-C target-cpu=native' CFLAGS='-O3 -march=native' CXXFLAGS=-O3 $(CARGO)
bench: build/libbordure.a data
	CPU=$(CPU) $(PEERS) run --release --locked --manifest-path benches/peers/Cargo.toml -- \
		data build/bench.tsv $(ROWS)

clean:
	rm -rf build target
