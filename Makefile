# The example is built unless DICTIONARY names another dictionary, which gets only the auth overlay.
ifdef DICTIONARY
OPENAPI_AUTH_OVERLAY ?= builtin:auth.tokens
else
OPENAPI_CONFIG ?= examples/print-and-mail/ebnf-openapi.yaml
endif

CLI := dist/cli.cjs
INSTALLED := node_modules/.package-lock.json
EBNF_OPENAPI := node $(CLI)
EBNF_OPENAPI_SETUP := $(CLI)

# openapi-build-all, ebnf-to-openapi, openapi-merge-auth, spectral-lint and postman-import-openapi-flat
# come from the Makefile that `init` gives to users.
include templates/Makefile

# Vitest colours even a log file.
VITEST := [ -t 1 ] && [ -z "$$CI" ] || export NO_COLOR=1; npx vitest run

.PHONY: test test-corpus test-package check bench help

test: $(CLI) ## Run the tests; they need no network
	@$(VITEST)

test-corpus: $(CLI) ## Run the checks that read real dictionaries and specs from ../shared
	@$(VITEST) --config vitest.corpus.config.js

test-package: $(CLI) ## Install the package in each way that users do, and run it; needs the npm registry
	@$(VITEST) --config vitest.package.config.js

check: $(CLI) ## Check lint, formatting, types, dead code and the package's manifest
	npm run check

bench: $(CLI) ## Time a build against other tools, on made-up inputs or on DICTIONARY
	node bench/run.js$(call ebnf_arg,--dictionary,$(DICTIONARY))

help: ## Show this list
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-29s %s\n", $$1, $$2 }' templates/Makefile Makefile
	@printf '\nDICTIONARY=path builds another dictionary. docs/make.md lists the other variables.\n'

# Unlike `npm ci`, this keeps what is installed already. It follows the lock file all the same.
$(INSTALLED): package-lock.json
	npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund
	@touch $@

# The folders are listed too, so that a deleted file is noticed.
$(CLI): package-lock.json $(shell find src scripts rulesets) | $(INSTALLED)
	node scripts/build.js
