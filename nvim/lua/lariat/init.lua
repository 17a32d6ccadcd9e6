local M = {}

local commands = require("lariat.commands")
local features = require("lariat.features")
local headers = require("lariat.headers")
local hints = require("lariat.hints")

--- Finds the server on the PATH, or else in the clone or release archive that holds this plugin.
local function executable()
  if vim.fn.executable("lariat") == 0 then
    local root = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h:h")
    for _, path in ipairs({ root .. "/bin/lariat", root .. "/lariat" }) do
      if vim.fn.executable(path) == 1 then
        return path
      end
    end
  end
  return "lariat"
end

local function on_init(client)
  features.limit(client)
  hints.listen(client)
  if vim.tbl_contains(client.config.filetypes or {}, "c") then
    headers.follow(client.id)
  end
end

local function on_attach(client, buffer)
  features.attach(client, buffer)
  if headers.is_foreign(buffer) then
    return
  end
  commands.attach(client, buffer)
  if vim.lsp.inlay_hint and vim.bo[buffer].filetype == "while" then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  else
    hints.attach(client, buffer)
  end
end

local function on_exit(_, _, client_id)
  vim.schedule(function()
    hints.forget(client_id)
  end)
end

--- The client configuration. It has no root folder, so one server takes every buffer.
function M.defaults()
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  capabilities.workspace.inlayHint = { refreshSupport = true }
  -- The server offers lariat.showRepro only to a client with this, which Neovim 0.7 does not declare.
  capabilities.window.showDocument = { support = true }
  return {
    cmd = { executable(), "lsp" },
    filetypes = { "while", "c", "go" },
    capabilities = capabilities,
    commands = { ["lariat.showRepro"] = commands.show_repro },
    on_init = on_init,
    on_attach = on_attach,
    on_exit = on_exit,
  }
end

-- What setup was given, on a Neovim without vim.lsp.config.
local legacy_config

--- The configuration in force, or nil if Lariat is not enabled.
function M.config()
  if not vim.lsp.config then
    return legacy_config
  end
  if vim.lsp.is_enabled and not vim.lsp.is_enabled("lariat") then
    return nil
  end
  return vim.lsp.config.lariat
end

local function enable_legacy(config)
  local client_id
  local function attach(buffer)
    if vim.bo[buffer].buftype ~= "" or not vim.tbl_contains(config.filetypes, vim.bo[buffer].filetype) then
      return
    end
    local client = client_id and vim.lsp.get_client_by_id(client_id)
    if not client or client.is_stopped() then
      if vim.fn.executable(config.cmd[1]) == 0 then
        vim.notify_once("Lariat: cannot run " .. config.cmd[1] .. ". See :checkhealth lariat", vim.log.levels.WARN)
        return
      end
      client_id = vim.lsp.start_client(config)
    end
    if client_id then
      vim.lsp.buf_attach_client(buffer, client_id)
    end
  end

  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("lariat", { clear = true }),
    pattern = config.filetypes,
    callback = function(event)
      attach(event.buf)
    end,
  })
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) then
      attach(buffer)
    end
  end
end

--- Enables Lariat on any Neovim from 0.7. The options override M.defaults().
function M.setup(options)
  options = vim.deepcopy(options or {})
  for name, own in pairs({ on_init = on_init, on_attach = on_attach, on_exit = on_exit }) do
    local also = options[name]
    options[name] = function(...)
      own(...)
      if also then
        also(...)
      end
    end
  end

  if vim.lsp.config then
    vim.lsp.config("lariat", options)
    vim.lsp.enable("lariat")
  else
    -- Neovim 0.7 does not send the settings by itself.
    legacy_config = vim.tbl_extend("force", M.defaults(), { name = "lariat", init_options = options.settings }, options)
    enable_legacy(legacy_config)
  end
end

return M
