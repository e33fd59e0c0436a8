-- Runs in Neovim after the manual's set-up. It does what a user would, and writes what it saw to seen.json.
local seen = {}

local function wait_for(what, holds)
  assert(vim.wait(60000, holds, 20), "Gave up waiting for " .. what)
end

local function finding(code, buffer)
  for _, each in ipairs(vim.diagnostic.get(buffer)) do
    if (each.code or each.user_data.lsp.code) == code then return each end
  end
end

local function place_of(code, buffer)
  wait_for(code, function() return finding(code, buffer) ~= nil end)
  local found = finding(code, buffer)
  return { line = found.lnum + 1, column = found.col + 1, message = found.message }
end

local function edit(file, word)
  vim.cmd("edit " .. file)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(word) > 0, word)
end

local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), "\n"), window
    end
  end
end

local function drive()
  local messages = {}
  vim.lsp.handlers["window/showMessage"] = function(_, result) table.insert(messages, result.message) end

  edit("api.ebnf", "integr")
  seen.finding = place_of("undefined-rule", 0)
  vim.ui.select = function(fixes, _, choose) choose(fixes[1]) end
  vim.cmd("normal gra")
  wait_for("the finding to go", function() return finding("undefined-rule", 0) == nil end)
  wait_for("the ruleset", function() return finding("marked") ~= nil or #messages > 0 end)
  seen.scriptRan = finding("marked") ~= nil

  vim.fn.search("recipient")
  vim.cmd("normal K")
  wait_for("the hover", function() return floating_text() ~= nil end)
  local text, window = floating_text()
  seen.hover = text
  vim.api.nvim_win_close(window, true)

  vim.cmd("normal gd")
  wait_for("the definition", function() return vim.fn.expand("%:t") ~= "api.ebnf" end)
  seen.definition = { file = vim.fn.expand("%:t"), line = vim.fn.line(".") }

  vim.ui.input = function(_, confirm) confirm("addressee") end
  vim.cmd("normal grn")
  wait_for("the rename", function() return vim.fn.getline("."):match("addressee") ~= nil end)
  vim.cmd("wall")

  -- A script cannot wait in insert mode, so these two stand in for it and for the menu.
  vim.fn.mode = function() return "i" end
  vim.fn.complete = function(_, items) seen.completed = items[1].word end
  vim.fn.append("$", "to = addr ;")
  vim.fn.cursor(vim.fn.line("$"), #"to = addr ")
  vim.api.nvim_eval(vim.bo.omnifunc .. "(1, '')")
  wait_for("the completion", function() return seen.completed ~= nil end)
  vim.cmd("$delete")

  edit("extras.yaml", [[\$\.\zsinfo]])
  vim.cmd("normal! ciwinof")
  seen.overlayFinding = place_of("overlay-no-match", 0)
  seen.servers = #vim.tbl_keys((vim.lsp.get_clients or vim.lsp.get_active_clients)())
end

local _, failure = pcall(drive)
seen.failure = failure
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
vim.cmd("qall!")
