# make install    into $(DESTDIR)$(PREFIX); make uninstall takes it out again
# make dist       a source archive in $(OUT)
# make deb        a Debian package in $(OUT)
#
# The programs print their man pages and the completion. If they are built for another machine,
# HOST_GENERATOR names a generator of the same version that runs here, with its tuner beside it.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
DOCDIR ?= $(DATADIR)/doc/amqft-gen
CMAKEDIR ?= $(DATADIR)/cmake/amqft
COMPLETIONDIR ?= $(DATADIR)/bash-completion/completions
INSTALL ?= install
HOST_GENERATOR ?= $(GENERATOR)
HOST_TUNER = $(dir $(HOST_GENERATOR))amqft-tune

ALL_PACKAGES += dpkg-dev

PROGRAMS := amqft-gen amqft-tune
CMAKE_FILES := amqftConfig.cmake amqftConfigVersion.cmake
MANUAL = README.md $(filter-out %/rules.mk %.pyc,$(call find,docs,*))
RELEASE := amqft-gen-$(VERSION)
DISTRIBUTED = Makefile README.md .ci .clang-format .clang-tidy .gitignore .luacheckrc generator \
    lua templates tests docs out/samples

.PHONY: install uninstall dist deb

$(OUT)/amqft-gen.1: $(HOST_GENERATOR)
	$(call show,GEN,$@) $(HOST_GENERATOR) --help=man -o $@

$(OUT)/amqft-tune.1: $(HOST_TUNER)
	$(call show,GEN,$@) $(HOST_TUNER) --help=man > $@

$(OUT)/amqft-gen.bash: $(HOST_GENERATOR)
	$(call show,GEN,$@) $(HOST_GENERATOR) --help=bash -o $@

$(OUT)/amqftConfigVersion.cmake: generator/packaging/amqftConfigVersion.cmake Makefile
	@mkdir -p $(@D)
	$(call show,GEN,$@) sed 's/@VERSION@/$(VERSION)/' $< > $@

install: all $(PROGRAMS:%=$(OUT)/%.1) $(OUT)/amqft-gen.bash $(OUT)/amqftConfigVersion.cmake
	$(INSTALL) -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(MANDIR)/man1" "$(DESTDIR)$(CMAKEDIR)" \
	    "$(DESTDIR)$(COMPLETIONDIR)"
	$(INSTALL) -m 755 $(GENERATOR) $(TUNER) "$(DESTDIR)$(BINDIR)"
	$(INSTALL) -m 644 $(PROGRAMS:%=$(OUT)/%.1) "$(DESTDIR)$(MANDIR)/man1"
	$(INSTALL) -m 644 $(OUT)/amqft-gen.bash "$(DESTDIR)$(COMPLETIONDIR)/amqft-gen"
	$(INSTALL) -m 644 generator/packaging/amqftConfig.cmake $(OUT)/amqftConfigVersion.cmake \
	    "$(DESTDIR)$(CMAKEDIR)"
	@for file in $(wildcard $(MANUAL)); do \
	    $(INSTALL) -d "$(DESTDIR)$(DOCDIR)/$$(dirname $$file)" && \
	    $(INSTALL) -m 644 $$file "$(DESTDIR)$(DOCDIR)/$$file" || exit; \
	done

# Removes only what install wrote, and then those of its own folders that are empty.
uninstall:
	rm -f $(PROGRAMS:%="$(DESTDIR)$(BINDIR)/%") $(PROGRAMS:%="$(DESTDIR)$(MANDIR)/man1/%.1") \
	    "$(DESTDIR)$(COMPLETIONDIR)/amqft-gen" $(CMAKE_FILES:%="$(DESTDIR)$(CMAKEDIR)/%")
	@rm -f $(MANUAL:%="$(DESTDIR)$(DOCDIR)/%")
	@find "$(DESTDIR)$(DOCDIR)" "$(DESTDIR)$(CMAKEDIR)" -depth -type d -exec rmdir {} \; \
	    2> /dev/null || true

dist:
	rm -rf $(OUT)/$(RELEASE)
	@mkdir -p $(OUT)/$(RELEASE)
	@tar -cf - --exclude __pycache__ --exclude '*~' $(wildcard $(DISTRIBUTED)) | \
	    tar -xf - -C $(OUT)/$(RELEASE)
	tar -czf $(OUT)/$(RELEASE).tar.gz --owner 0 --group 0 -C $(OUT) $(RELEASE)
	rm -rf $(OUT)/$(RELEASE)

deb: all
	rm -rf $(OUT)/deb
	$(MAKE) install DESTDIR=$(OUT)/deb/debian/amqft-gen PREFIX=/usr
	sh generator/packaging/deb.sh $(OUT)/deb $(VERSION)
