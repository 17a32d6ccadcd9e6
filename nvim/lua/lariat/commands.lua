local M = {}

local request = require("lariat.request")

local function execute(client, buffer, params, on_result)
  params.arguments = params.arguments or { vim.uri_from_bufnr(buffer) }
  local function handler(err, result)
    if err then
      vim.notify("Lariat: " .. err.message, vim.log.levels.ERROR)
    elseif on_result then
      on_result(result)
    end
  end
  if not request(client, buffer, "workspace/executeCommand", params, handler) then
    vim.notify("Lariat: the server has stopped. Use :edit to start it again.", vim.log.levels.ERROR)
  end
end

local function show_loops(buffer, loops)
  local items = vim.tbl_map(function(loop)
    return { bufnr = buffer, lnum = loop.range.start.line + 1, text = loop.group .. ": " .. loop.code .. "  " .. loop.detail }
  end, loops)
  vim.fn.setloclist(0, {}, " ", { title = "Loops", items = items })
  vim.cmd("lopen")
end

local function show_hangs(tally)
  vim.notify(("Lariat: hangs: %d, loops: %d, files: %d, unread: %d"):format(tally.hangs, tally.loops, tally.files, tally.unread))
  local items = vim.tbl_map(function(place)
    return { filename = vim.uri_to_fname(place.location.uri), lnum = place.location.range.start.line + 1, text = place.message }
  end, tally.places or {})
  vim.fn.setqflist({}, " ", { title = "Hangs", items = items })
  vim.cmd("cwindow")
end

local function show_script(script)
  vim.cmd("new")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(vim.trim(script), "\n"))
  vim.bo.buftype, vim.bo.bufhidden, vim.bo.swapfile, vim.bo.filetype = "nofile", "wipe", false, "smt2"
end

--- Opens and saves the test that "Write a test that hangs" has put in a hidden buffer.
function M.show_repro(command)
  vim.cmd("sbuffer " .. vim.uri_to_bufnr(command.arguments[1]))
  vim.cmd("silent update")
end

--- Defines a buffer's commands.
function M.attach(client, buffer)
  vim.api.nvim_buf_create_user_command(buffer, "LariatCheck", function()
    execute(client, buffer, { command = "lariat.check" })
  end, { desc = "Analyse this buffer now, without saving it" })
  vim.api.nvim_buf_create_user_command(buffer, "LariatObligations", function()
    execute(client, buffer, { command = "lariat.obligations" }, show_script)
  end, { desc = "Show this buffer's proof obligations as SMT-LIB" })
  vim.api.nvim_buf_create_user_command(buffer, "LariatLoops", function()
    execute(client, buffer, { command = "lariat.loops" }, function(loops)
      show_loops(buffer, loops)
    end)
  end, { desc = "List this buffer's loops by verdict" })
  vim.api.nvim_buf_create_user_command(buffer, "LariatCheckFolder", function(given)
    local folder = vim.uri_from_fname(vim.fn.fnamemodify(given.args ~= "" and given.args or ".", ":p"))
    execute(client, buffer, { command = "lariat.checkFolders", arguments = { folder }, workDoneToken = "lariat-folder" }, show_hangs)
  end, { desc = "List the hangs below a folder, or the current one", nargs = "?", complete = "dir" })
end

return M
