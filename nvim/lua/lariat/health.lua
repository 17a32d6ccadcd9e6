local M = {}

-- Neovim renamed the module in 0.8, and its functions in 0.10.
local health = vim.health or require("health")
local function reporter(name)
  return health[name] or health["report_" .. name]
end
local start, ok, info = reporter("start"), reporter("ok"), reporter("info")
local warn, fail = reporter("warn"), reporter("error")

local function check_server(command)
  local path = vim.fn.exepath(command)
  if path == "" then
    fail("Cannot run " .. command, { "Run `make build` in the clone, or put lariat on the PATH." })
    return nil
  end
  local version = vim.trim(vim.fn.system({ path, "version" }))
  if vim.v.shell_error ~= 0 then
    fail(path .. " does not work: " .. version)
    return nil
  end
  ok(version .. " at " .. path)
  return path
end

--- Looks where the server does: the setting, then beside the server, then the PATH.
local function check_z3(setting, server)
  local candidates = { setting }
  if not setting or setting == "" then
    candidates = { vim.fn.fnamemodify(vim.fn.resolve(server), ":h") .. "/z3", "z3" }
  end
  for _, candidate in ipairs(candidates) do
    if vim.fn.executable(candidate) == 1 then
      ok("Z3 at " .. vim.fn.exepath(candidate))
      return
    end
  end
  warn("Cannot run " .. candidates[#candidates] .. ". Everyday loops are proved without Z3; harder ones are not.", {
    "Install Z3 (`apt install z3` or `pip install z3-solver`), or set z3Path.",
  })
end

local function check_go(settings)
  if settings.trusted == false then
    info("The setting `trusted` is false, so Go functions that use an import are not judged.")
  elseif vim.fn.executable("go") == 1 then
    ok("Go at " .. vim.fn.exepath("go"))
  else
    info("There is no go command on the PATH, so Go functions that use an import are not judged.")
  end
end

function M.check()
  start("Lariat")
  local lariat = require("lariat")
  local config = lariat.config()
  if config then
    ok("Enabled for " .. table.concat(config.filetypes, ", "))
  else
    warn("Not enabled", { 'Call require("lariat").setup() or, from Neovim 0.11, vim.lsp.enable("lariat").' })
    config = lariat.defaults()
  end

  local server = type(config.cmd) == "table" and check_server(config.cmd[1])
  if server then
    local settings = config.settings or {}
    settings = settings.lariat or settings
    check_z3(settings.z3Path, server)
    if vim.tbl_contains(config.filetypes, "go") then
      check_go(settings)
    end
  end
  if not vim.lsp.inlay_hint then
    info("Inlay hints need Neovim 0.10. The hover has the same facts.")
  end
end

return M
