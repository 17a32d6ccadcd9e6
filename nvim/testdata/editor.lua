-- What the scenarios do to Neovim, through the functions that a user's keys call.
local M = { current = vim.lsp.config ~= nil }

function M.await(what, condition)
  local seen
  local function met()
    local done
    done, seen = condition()
    return done
  end
  if not vim.wait(20000, met, 10) then
    error("timed out waiting for " .. what .. "; last saw " .. vim.inspect(seen), 2)
  end
end

function M.expect(what, got, want)
  if not vim.deep_equal(got, want) then
    error(what .. ": got " .. vim.inspect(got) .. ", want " .. vim.inspect(want), 2)
  end
end

function M.has(text, part)
  return text:find(part, 1, true) ~= nil, text
end

function M.clients()
  return (vim.lsp.get_clients or vim.lsp.get_active_clients)()
end

--- A write to a server that ends while Neovim quits can kill Neovim with SIGPIPE, so the servers end first.
function M.stop_servers()
  vim.lsp.stop_client(M.clients())
  vim.wait(5000, function()
    return #M.clients() == 0
  end)
end

--- Enables Lariat as the manual says to for this version.
function M.enable()
  if M.current then
    vim.lsp.enable("lariat")
  else
    require("lariat").setup()
  end
end

function M.open(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd("edit " .. vim.fn.fnameescape(name))
  M.await("the server", function()
    return vim.fn.exists(":LariatCheck") == 2
  end)
end

function M.lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true)
end

local function move_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. text, "c") > 0, "the buffer lacks " .. text)
end

local function take_floats()
  local text = ""
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      text = text .. table.concat(M.lines(vim.api.nvim_win_get_buf(window)), "\n")
      vim.api.nvim_win_close(window, true)
    end
  end
  return text
end

function M.await_hover(place, part)
  move_to(place)
  M.await("a hover with " .. part, function()
    local text = ""
    vim.lsp.buf.hover()
    vim.wait(5000, function()
      text = take_floats()
      return text ~= ""
    end, 5)
    return M.has(text, part)
  end)
end

--- Waits until the hints on the screen are exactly these, whether Neovim or the plugin draws them.
function M.await_hints(want)
  M.await("the hints " .. vim.inspect(want), function()
    local labels = vim.tbl_map(function(hint)
      return hint.inlay_hint.label
    end, M.current and vim.lsp.inlay_hint.get({ bufnr = 0 }) or {})
    for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, require("lariat.hints").namespace, 0, -1, { details = true })) do
      table.insert(labels, mark[4].virt_text[1][1])
    end
    return vim.deep_equal(labels, want), labels
  end)
end

--- Waits for diagnostics, each given as "line:SEVERITY", and returns their messages.
function M.await_diagnostics(want)
  local messages
  M.await("the diagnostics " .. vim.inspect(want), function()
    local got = {}
    messages = ""
    for _, diagnostic in ipairs(vim.diagnostic.get(0)) do
      table.insert(got, (diagnostic.lnum + 1) .. ":" .. vim.diagnostic.severity[diagnostic.severity])
      messages = messages .. diagnostic.message .. "\n"
    end
    return vim.deep_equal(got, want), vim.diagnostic.get(0)
  end)
  return messages
end

--- Picks a code action from the menu, and waits for its edit, or for the buffer that it opens.
function M.apply(place, title)
  move_to(place)
  local buffer, before, menu = vim.fn.bufnr(), vim.b.changedtick, {}
  vim.ui.select = function(items, options, choose)
    menu = vim.tbl_map(options.format_item, items)
    for i, label in ipairs(menu) do
      if label == title then
        return choose(items[i], i)
      end
    end
  end
  vim.lsp.buf.code_action()
  M.await("the edit of " .. title, function()
    return vim.fn.bufnr() ~= buffer or vim.b.changedtick ~= before, menu
  end)
end

function M.checkhealth()
  vim.cmd("checkhealth lariat")
  return table.concat(M.lines(), "\n")
end

return M
