# The example is built unless DICTIONARY names another dictionary, which gets only the auth overlay.
ifdef DICTIONARY
OPENAPI_AUTH_OVERLAY ?= builtin:auth.tokens
else
OPENAPI_CONFIG ?= examples/print-and-mail/ebnf-openapi.yaml
endif

CLI := dist/cli.cjs
INSTALLED := node_modules/.installed-lock
EBNF_OPENAPI := node $(CLI)
EBNF_OPENAPI_SETUP := $(CLI)

# openapi-build-all, ebnf-to-openapi, openapi-merge-auth, spectral-lint, openapi-docs and
# postman-import-openapi-flat come from the Makefile that `init` gives to users.
include templates/Makefile

# Vitest colours even a log file.
VITEST := [ -t 1 ] && [ -z "$$CI" ] || export NO_COLOR=1; test/node_modules/.bin/vitest run

VSIX := editors/vscode/ebnf-openapi.vsix

VSCODE := tools/vscode/node_modules/.installed-vscode

# A release's files wait here until they have passed their tests.
CANDIDATE := .tmp/release
RELEASE_NAME = ebnf-openapi-$(shell node -p 'require("./package.json").version')

CHECK := tools/check/node_modules/.bin

.PHONY: test test-consumers test-corpus test-editors test-package test-vscode vsix release check bench page-speed picture help

test-consumers: tools/consumers/$(INSTALLED)
test-editors test-vscode: $(VSIX)
test-vscode: $(VSCODE)
# `make test` builds the CLI only when a test asks for it, in test/support/bundle.ts.
test test-consumers test-corpus test-editors test-package test-vscode: $(INSTALLED) test/$(INSTALLED)
test-consumers test-corpus test-package: $(CLI)
test test-consumers test-corpus: tools/postman/$(INSTALLED)

test: ## Run the tests, or those whose paths hold ONLY; they need no network
	@$(VITEST) --project 'offline*' $(ONLY)

test-consumers: ## Give specs to viewers in Chromium, and to client generators
	@$(VITEST) --project consumers $(ONLY)

test-corpus: ## Run the checks that read real dictionaries and specs from ../shared
	@$(VITEST) --project corpus $(ONLY)

test-editors: ## Drive the language server from Neovim, and start the packed VS Code extension
	@$(VITEST) --project editors $(ONLY)

test-package: ## Install the package in each way that users do, and run it; needs the npm registry
	@$(VITEST) --project package $(ONLY)

test-vscode: ## Type into real VS Code, with the packed extension; the first run installs about 900 MB
	@$(VITEST) --project vscode $(ONLY)

vsix: $(VSIX) ## Pack the VS Code extension

release: ## Pack the package and the extension into release/, and try both outside the checkout; publishes nothing
	rm -rf $(CANDIDATE) release/$(RELEASE_NAME).tgz release/$(RELEASE_NAME).vsix
	mkdir -p $(CANDIDATE) release
	npm pack --loglevel=warn --pack-destination $(CANDIDATE)
	TARBALL=$(CANDIDATE)/$(RELEASE_NAME).tgz $(MAKE) test-package ONLY=install.test
	$(MAKE) test-editors ONLY=vscode.test
	mv $(CANDIDATE)/$(RELEASE_NAME).tgz release/
	cp $(VSIX) release/$(RELEASE_NAME).vsix
	@echo "Packed and tried: release/$(RELEASE_NAME).tgz and release/$(RELEASE_NAME).vsix. Nothing is published."

check: $(CLI) test/$(INSTALLED) tools/check/$(INSTALLED) ## Check lint, formatting, types, dead code and the package's manifest
	$(CHECK)/eslint .
	$(CHECK)/prettier --check "**/*.{ts,js}"
	node_modules/.bin/tsc --noEmit
	$(CHECK)/knip
	$(CHECK)/publint --strict

bench: $(CLI) ## Time a build against other tools, or one of DICTIONARY; WRITE=1 updates the docs
	node bench/run.js$(if $(WRITE), --write)$(call ebnf_arg,--dictionary,$(DICTIONARY))

page-speed: $(CLI) tools/consumers/$(INSTALLED) tools/specs/$(INSTALLED) ## Time both pages in Chromium, at a large size
	node tools/consumers/page-speed.js

picture: openapi-docs tools/consumers/$(INSTALLED) ## Take the README's picture of the dictionary page again
	node tools/consumers/picture.js $(OPENAPI_DOCS) docs/dictionary.png

help: ## Show this list
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-29s %s\n", $$1, $$2 }' templates/Makefile Makefile
	@printf '\nDICTIONARY=path builds another dictionary. docs/make.md lists the other variables.\n'

# The build, the tests and the checks each have a package, so that a target installs only what it needs.
$(INSTALLED): package-lock.json
	node scripts/install.js .
	@touch $@

%/$(INSTALLED): %/package-lock.json
	node scripts/install.js $*
	@touch $@

$(VSCODE): tools/vscode/$(INSTALLED)
	node tools/vscode/install.js
	@touch $@

# The folders are listed too, so that a deleted file is noticed.
$(CLI): package-lock.json $(shell find src scripts rulesets) | $(INSTALLED)
	node scripts/build.js

$(VSIX): $(CLI) editors/vscode/$(INSTALLED) $(wildcard editors/vscode/*.js* editors/vscode/*.md editors/vscode/webview/* grammar/* overlays/* templates/*) config.schema.json
	node editors/vscode/pack.js $@
