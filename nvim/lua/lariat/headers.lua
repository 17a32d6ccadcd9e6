-- Sends the server the text of headers that Neovim does not take for C, so that it sees unsaved edits to them.
local M = {}

local extensions = { "h", "inc", "def" }

--- Reports whether a buffer is attached only for its text.
function M.is_foreign(buffer)
  local extension = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":e")
  return vim.bo[buffer].buftype == "" and vim.bo[buffer].filetype ~= "c" and vim.tbl_contains(extensions, extension)
end

--- Attaches a client to those that are open, and to later ones for as long as it runs.
function M.follow(client_id)
  local function attach(buffer)
    -- A buffer's file type is not yet settled while it is being read.
    vim.schedule(function()
      if vim.lsp.get_client_by_id(client_id) and vim.api.nvim_buf_is_loaded(buffer) and M.is_foreign(buffer) then
        vim.lsp.buf_attach_client(buffer, client_id)
      end
    end)
  end

  vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile", "FileType" }, {
    group = vim.api.nvim_create_augroup("lariat-headers-" .. client_id, { clear = true }),
    callback = function(event)
      attach(event.buf)
    end,
  })
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    attach(buffer)
  end
end

return M
