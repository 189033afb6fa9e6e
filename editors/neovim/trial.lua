-- Uses the language server in Neovim, set up by the lines in docs/editors.md. From the project's folder,
-- with pidbg on PATH: nvim --clean --headless -l editors/neovim/trial.lua

local page = table.concat(vim.fn.readfile('docs/editors.md'), '\n')
assert(loadstring(page:match('```lua\n(.-)```')))()
vim.cmd('filetype on')
vim.o.swapfile = false

local function sees(what, is_so)
  assert(vim.wait(20000, is_so, 20), 'never saw ' .. what)
  print('ok ' .. what .. '\n')
end

local function hover_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= '' then
      return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false))
    end
  end
  return ''
end

-- Lines count from 1 and columns from 0, as for the cursor.
local function try(case)
  vim.cmd('edit! samples/' .. case.file)
  local line, column = unpack(case.use)
  sees(case.file .. ': a token', function()
    local token = (vim.lsp.semantic_tokens.get_at_pos(0, line - 1, column) or {})[1]
    return token and token.type == 'variable'
  end)

  vim.api.nvim_win_set_cursor(0, case.use)
  vim.lsp.buf.hover()
  sees(case.file .. ': a hover', function() return hover_text():find(case.hover, 1, true) end)
  vim.cmd('fclose!')
  vim.lsp.buf.definition()
  sees(case.file .. ': the definition', function()
    return vim.deep_equal(vim.api.nvim_win_get_cursor(0), case.declaration)
  end)

  vim.api.nvim_buf_set_text(0, line - 1, column, line - 1, column, { ')' })
  sees(case.file .. ': an error', function()
    local first = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1]
    return first and first.lnum == line - 1
  end)
  vim.api.nvim_buf_set_text(0, line - 1, column, line - 1, column + 1, {})
  sees(case.file .. ': the error go', function() return #vim.diagnostic.get(0) == 0 end)
  vim.bo.modified = false
end

try({ file = 'factorial.imp', use = { 4, 13 }, declaration = { 2, 19 }, hover = 'variable y' })
try({ file = 'map.l2', use = { 8, 17 }, declaration = { 7, 4 }, hover = 'square : int -> int' })
try({ file = 'gcd.ezl', use = { 4, 13 }, declaration = { 2, 19 }, hover = 'parameter b : int' })
