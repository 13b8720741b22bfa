# `make install` and `make dist` (docs/install.md). The top-level Makefile includes this file.

PREFIX ?= /usr/local
# Relative to PREFIX.
LIBDIR ?= lib
DIST = bordure-$(VERSION)-$(shell $(CC) -dumpmachine)

# $(call lay_out,FOLDER,THE PREFIX THAT PKG-CONFIG IS TO GIVE)
lay_out = VERSION=$(VERSION) SONAME=$(if $(filter %.so,$(LIBRARIES)),$(SONAME)) CC='$(CC)' \
	sh packaging/lay-out.sh '$(1)' '$(LIBDIR)' '$(2)'

.PHONY: install dist

install: $(LIBRARIES)
	$(call lay_out,$(DESTDIR)$(PREFIX),$(PREFIX))

dist: $(LIBRARIES)
	rm -rf build/dist
	$(call lay_out,build/dist/$(DIST),)
	tar -C build/dist -czf build/$(DIST).tar.gz $(DIST)
	@echo "Made build/$(DIST).tar.gz"
