-- Neovim takes a server's features for all its buffers. This keeps Lariat from those that C and Go get elsewhere.
local M = {}

local omnifunc = "v:lua.vim.lsp.omnifunc"
local completion, hover = "textDocument/completion", "textDocument/hover"
-- The plugin draws the hints of C and Go itself.
local while_only = { "textDocument/inlayHint", completion, "textDocument/documentSymbol", "textDocument/semanticTokens/full" }

local function withholds(method, buffer)
  if vim.bo[buffer or 0].filetype == "while" then
    return false
  elseif buffer then
    return vim.tbl_contains(while_only, method)
  end
  -- Neovim names no buffer when it asks whether to set 'omnifunc' and K. Before 0.10 it names none for a hover either.
  return method == completion or (method == hover and vim.fn.has("nvim-0.10") == 1)
end

--- Makes a client's features depend on the buffer.
function M.limit(client)
  local supports = client.supports_method
  client.supports_method = function(...)
    -- It is a method from Neovim 0.11, and a plain function before.
    local method, buffer = select(... == client and 2 or 1, ...)
    if type(buffer) == "table" then
      buffer = buffer.bufnr
    end
    return not withholds(method, buffer) and supports(...)
  end
end

local function another_completes(client, buffer)
  for _, other in pairs((vim.lsp.get_clients or vim.lsp.get_active_clients)()) do
    if other.id ~= client.id and vim.lsp.buf_is_attached(buffer, other.id) and other.server_capabilities.completionProvider then
      return true
    end
  end
  return false
end

--- Corrects 'omnifunc' in a buffer that was attached while another was current.
function M.attach(client, buffer)
  local options = vim.bo[buffer]
  if options.filetype == "while" and options.omnifunc == "" then
    options.omnifunc = omnifunc
  elseif options.filetype ~= "while" and options.omnifunc == omnifunc and not another_completes(client, buffer) then
    options.omnifunc = ""
  end
end

return M
