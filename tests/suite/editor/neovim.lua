-- Fixes, asks about, completes and renames a name, as a user of Neovim would. It exits with 1 if a step fails.

local function wait_for(what, holds)
  assert(vim.wait(60000, holds, 10), "timed out waiting for " .. what)
end

local function line()
  return vim.api.nvim_get_current_line()
end

local function ask(method)
  local cursor = vim.api.nvim_win_get_cursor(0)
  local position = { line = cursor[1] - 1, character = cursor[2] }
  local parameters = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = position }
  local _, answer = next(vim.lsp.buf_request_sync(0, method, parameters, 60000))
  return answer.result
end

local function work()
  wait_for("the error", function() return #vim.diagnostic.get(0) == 1 end)
  vim.fn.search("doubel")
  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.lsp.buf.code_action()
  wait_for("the fix", function() return line():find("Sizes.double 2") and #vim.diagnostic.get(0) == 0 end)

  assert(ask("textDocument/hover").contents.value:find("int %-> int.*Twice as much"))
  assert(ask("textDocument/completion").items[1].label == "double")

  vim.cmd("write")
  vim.lsp.buf.definition()
  wait_for("the definition", function() return line() == "let double n = 2 * n" end)
  vim.lsp.buf.rename("twice")
  wait_for("the new name", function() return line() == "let twice n = 2 * n" end)
  vim.cmd("wall")
end

local succeeded, why = pcall(work)
if not succeeded then
  io.stderr:write(why, "\n")
end
vim.cmd(succeeded and "qall" or "cquit")
