# make dist [VERSION=1.2.0] [ARCHES=amd64] [DIST=folder] [MAINTAINER='Name <address>']
ARCHES ?= amd64 arm64
DIST ?= dist
# Whoever hands the package out puts their own name here. No mail can reach .invalid.
export MAINTAINER ?= Unmaintained local build <nobody@answerpoint.invalid>
# The newest v tag and the commits since, or else the last commit's time, so that later builds sort later.
ifndef VERSION
VERSION := $(shell git describe --tags --match 'v[0-9]*' 2>/dev/null | sed -E 's/^v//; s/-([0-9]+)-g/+\1.g/; s/-/~/g' | grep . \
	|| TZ=UTC git log -1 --date=format-local:%Y%m%d%H%M%S --format=0.0~%cd.g%h 2>/dev/null || echo 0.0~unknown)
endif

.PHONY: dist
dist:
	for arch in $(ARCHES); do packaging/build '$(VERSION)' $$arch '$(DIST)' || exit; done
	cd '$(DIST)' && sha256sum answerpoint_$(VERSION)_* >SHA256SUMS
