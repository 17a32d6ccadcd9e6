-- Draws Lariat's hints in C and Go. Neovim's own inlay hints would come with those of every other server.
local M = {}

local request = require("lariat.request")

M.namespace = vim.api.nvim_create_namespace("lariat-hints")
vim.cmd("highlight default link LariatHint " .. (vim.fn.hlexists("LspInlayHint") == 1 and "LspInlayHint" or "Comment"))

-- For each buffer that is followed, its client, and whether a redraw is due.
local followed = {}

local function clear(buffer)
  if vim.api.nvim_buf_is_loaded(buffer) then
    vim.api.nvim_buf_clear_namespace(buffer, M.namespace, 0, -1)
  end
end

local function draw(buffer)
  local state = followed[buffer]
  if not state or not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  state.due = false
  local tick, lines = vim.api.nvim_buf_get_changedtick(buffer), vim.api.nvim_buf_line_count(buffer)
  local params = {
    textDocument = { uri = vim.uri_from_bufnr(buffer) },
    range = { start = { line = 0, character = 0 }, ["end"] = { line = lines, character = 0 } },
  }
  local function show(_, hints)
    if not vim.api.nvim_buf_is_loaded(buffer) or vim.api.nvim_buf_get_changedtick(buffer) ~= tick then
      return
    end
    clear(buffer)
    for _, hint in ipairs(hints or {}) do
      local mark = { virt_text = { { hint.label, "LariatHint" } }, hl_mode = "combine" }
      vim.api.nvim_buf_set_extmark(buffer, M.namespace, hint.position.line, 0, mark)
    end
  end
  if not vim.lsp.buf_is_attached(buffer, state.client.id) or not request(state.client, buffer, "textDocument/inlayHint", params, show) then
    clear(buffer)
  end
end

local function redraw(buffer)
  local state = followed[buffer]
  if state and not state.due then
    state.due = true
    vim.defer_fn(function()
      draw(buffer)
    end, 30)
  end
end

--- Has a client say when its results change.
function M.listen(client)
  local refresh = "workspace/inlayHint/refresh"
  client.handlers[refresh] = function(...)
    for buffer in pairs(followed) do
      redraw(buffer)
    end
    return vim.lsp.handlers[refresh] and vim.lsp.handlers[refresh](...) or vim.NIL
  end
end

--- Keeps a buffer's hints up to date.
function M.attach(client, buffer)
  if not followed[buffer] then
    local function changed()
      redraw(buffer)
    end
    vim.api.nvim_buf_attach(buffer, false, {
      on_lines = changed,
      on_reload = changed,
      on_detach = function()
        followed[buffer] = nil
      end,
    })
  end
  followed[buffer] = { client = client }
  redraw(buffer)
end

--- Removes the hints of a server that has ended.
function M.forget(client_id)
  for buffer, state in pairs(followed) do
    if state.client.id == client_id then
      clear(buffer)
    end
  end
end

return M
