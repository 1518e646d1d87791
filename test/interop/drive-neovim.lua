-- Uses the keys of docs/editors.md, and prints what happened as JSON.
local seen = {}

local function await(what, ready)
  assert(vim.wait(30000, ready, 20), 'No ' .. what)
end

local function has_server()
  if vim.lsp.get_clients then return #vim.lsp.get_clients({ bufnr = 0 }) > 0 end
  return next(vim.lsp.buf_get_clients(0)) and vim.lsp.buf.server_ready()
end

local function open(name, line, column)
  vim.cmd('drop ' .. name)
  vim.api.nvim_win_set_cursor(0, { line, column })
  await('server', has_server)
end

local function choose(title)
  vim.ui.select = function(items, options, pick)
    for _, item in ipairs(items) do
      if options.format_item(item) == title then return pick(item) end
    end
  end
  vim.cmd('normal gra')
end

local function act(title)
  local before = vim.b.changedtick
  choose(title)
  await(title, function() return vim.b.changedtick ~= before end)
  return vim.api.nvim_get_current_line()
end

local function popup()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= '' then return vim.api.nvim_win_get_buf(window) end
  end
end

local ok, failure = pcall(function()
  vim.o.hidden = true
  open('tokens.log', 1, 12)
  vim.cmd('normal K')
  await('hover', popup)
  seen.hover = table.concat(vim.api.nvim_buf_get_lines(popup(), 0, -1, true), '\n')

  open('config.yaml', 1, 14)
  seen.hashed = act('Hash with SHA-256')
  open('config.yaml', 2, 16)
  seen.encrypted = act('Encrypt')
  open('config.yaml', 2, 16)
  seen.decrypted = act('Decrypt JWE')

  open('stray.env', 2, 4)
  seen.afterLoneCr = act('Encrypt')

  -- As if a key had been pressed while the server worked: Neovim then drops the edit, and says that it applied it.
  local said = {}
  vim.lsp.handlers['window/showMessage'] = function(_, params) table.insert(said, params.message) end
  local apply = vim.lsp.handlers['workspace/applyEdit']
  vim.lsp.handlers['workspace/applyEdit'] = function(...)
    vim.lsp.util.buf_versions[vim.api.nvim_get_current_buf()] = 2 ^ 30
    return apply(...)
  end
  open('config.yaml', 2, 16)
  vim.api.nvim_buf_set_lines(0, -1, -1, true, { '# typed' })
  choose('Encrypt')
  await('warning', function() return #said > 0 and not said[#said]:find('^Encrypted') end)
  seen.dropped = { line = vim.api.nvim_get_current_line(), message = said[#said] }

  open('SHA256SUMS', 1, 0)
  await('diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
  seen.diagnostics = vim.tbl_map(function(each) return each.message end, vim.diagnostic.get(0))
  vim.fn.writefile({ 'hello' }, 'a.txt')
  await('end of the diagnostic', function() return #vim.diagnostic.get(0) == 0 end)
end)

io.stdout:write(vim.json.encode(ok and seen or { failure = failure, messages = vim.fn.execute('messages') }))
vim.cmd('qall!')
