-- Sets Neovim up as the docs say, goes from a diagnostic to its fix, and saves. It keeps to the API of 0.7.
local PATIENCE_MS = 90000

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 20), "Timed out waiting for " .. what)
end

local function finding_in(buffer)
  for _, diagnostic in ipairs(vim.diagnostic.get(buffer)) do
    if diagnostic.source == "solid" and diagnostic.message:find("HttpMailer", 1, true) then
      return diagnostic
    end
  end
end

local function run()
  local buffer = vim.api.nvim_get_current_buf()
  local setup = vim.env.SOLID_SETUP:gsub('{ "solid%-assist",', "{ vim.env.SOLID_NODE, vim.env.SOLID_COMMAND,")
  assert(loadstring(setup))()
  vim.bo[buffer].filetype = "typescript"
  wait_for("the diagnostic", function() return finding_in(buffer) ~= nil end)

  local finding = finding_in(buffer)
  vim.api.nvim_win_set_cursor(0, { finding.lnum + 1, finding.col })
  vim.ui.select = function(items, _, choose) choose(items[1]) end
  vim.lsp.buf.code_action()
  wait_for("the diagnostic to go", function() return finding_in(buffer) == nil end)
  vim.cmd("wall")
end

local ok, message = pcall(run)
if not ok then io.stderr:write(tostring(message) .. "\n") end
vim.cmd(ok and "qall!" or "cquit 1")
