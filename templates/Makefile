# Builds the OpenAPI spec with ebnf-openapi. The dictionary and overlays are named in ebnf-openapi.yaml.

# Empty means what the config says. For one run: make openapi-build-all DICTIONARY=other.ebnf
DICTIONARY ?=
OPENAPI_AUTH_OVERLAY ?=
OPENAPI_CONFIG ?=

# One of the config's editions, in place of the project. Its files go where the config says.
EDITION ?=

OPENAPI_GEN ?= $(if $(EDITION),,openapi/build/openapi.generated.yaml)
OPENAPI_FINAL ?= $(if $(EDITION),,openapi/build/openapi.final.yaml)
OPENAPI_DOCS ?= $(if $(EDITION),,openapi/build/docs)
POSTMAN_LAST_IMPORT_JSON ?= .tmp/postman_last_import.json

# The project's own install, else one on the PATH, else one that npx already has.
EBNF_OPENAPI ?= $(or $(wildcard node_modules/.bin/ebnf-openapi),$(if $(shell command -v ebnf-openapi 2>/dev/null),ebnf-openapi,npx --no --offline -- ebnf-openapi))
EBNF_OPENAPI_SETUP ?= node_modules

# $(call ebnf_arg,FLAG,PATH) is the flag and the quoted path, or nothing if there is no path.
ebnf_arg = $(if $(2),$(if $(1), $(1)) '$(subst ','\'',$(2))')
ebnf_config = $(call ebnf_arg,--config,$(OPENAPI_CONFIG))$(call ebnf_arg,--edition,$(EDITION))
ebnf_dictionary = $(call ebnf_arg,,$(DICTIONARY))$(ebnf_config)
ebnf_project = $(ebnf_dictionary)$(call ebnf_arg,--auth-overlay,$(OPENAPI_AUTH_OVERLAY))
ebnf_targets := openapi-build-all ebnf-to-openapi openapi-merge-auth spectral-lint openapi-docs postman-import-openapi-flat

# Postman's settings may be Make variables too. This runs with the recipe, so they may be set anywhere.
ebnf_export = $(foreach name,$(filter POSTMAN_API_KEY POSTMAN_WS POSTMAN_BASE_URL,$(.VARIABLES)),$(eval export $(name)))
ebnf_earlier_goal := $(.DEFAULT_GOAL)

.PHONY: $(ebnf_targets)

openapi-build-all: ## Write both specs and every edition, and lint, in one process
	$(EBNF_OPENAPI) build$(ebnf_project)$(call ebnf_arg,--generated,$(OPENAPI_GEN))$(call ebnf_arg,-o,$(OPENAPI_FINAL))$(if $(EDITION),, --with-editions)

ebnf-to-openapi: ## Write OPENAPI_GEN, from the dictionary alone
	$(EBNF_OPENAPI) generate$(ebnf_dictionary)$(call ebnf_arg,-o,$(OPENAPI_GEN))

openapi-merge-auth: ## Write OPENAPI_FINAL, with the auth overlay and the others
	$(EBNF_OPENAPI) build$(ebnf_project) --no-lint$(call ebnf_arg,-o,$(OPENAPI_FINAL))

spectral-lint: ## Lint, with each finding at its source line
	$(EBNF_OPENAPI) lint$(ebnf_project)

openapi-docs: ## Write the API reference and the data dictionary into OPENAPI_DOCS
	$(EBNF_OPENAPI) docs$(ebnf_project)$(call ebnf_arg,-o,$(OPENAPI_DOCS))

postman-import-openapi-flat: openapi-build-all ## Build, then push a flat collection; needs POSTMAN_API_KEY and POSTMAN_WS
	$(ebnf_export)$(EBNF_OPENAPI) postman push$(if $(EDITION),$(ebnf_project),$(call ebnf_arg,,$(OPENAPI_FINAL))$(ebnf_config)) --folder-strategy none$(call ebnf_arg,--result,$(POSTMAN_LAST_IMPORT_JSON))

$(ebnf_targets): | $(EBNF_OPENAPI_SETUP)

# A fresh clone of a project that depends on the tool installs it first.
# As a pattern, this gives way to a node_modules rule of the project's own.
node_module%:
	@if grep -qs '"ebnf-openapi"' package.json; then npm install; fi

# Included as ebnf-openapi.mk, this file leaves the default target to the project.
ifneq ($(filter %ebnf-openapi.mk,$(filter-out $(firstword $(MAKEFILE_LIST)),$(MAKEFILE_LIST))),)
.DEFAULT_GOAL := $(ebnf_earlier_goal)
endif
