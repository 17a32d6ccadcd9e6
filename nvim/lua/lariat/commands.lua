local M = {}

local function execute(client, buffer, command, on_result)
  local params = { command = command, arguments = { vim.uri_from_bufnr(buffer) } }
  local function handler(err, result)
    if err then
      vim.notify("Lariat: " .. err.message, vim.log.levels.ERROR)
    elseif on_result then
      on_result(result)
    end
  end
  local sent
  if vim.fn.has("nvim-0.11") == 1 then
    sent = client:request("workspace/executeCommand", params, handler, buffer)
  else
    sent = client.request("workspace/executeCommand", params, handler, buffer)
  end
  if not sent then
    vim.notify("Lariat: the server has stopped. Use :edit to start it again.", vim.log.levels.ERROR)
  end
end

local function show_script(script)
  vim.cmd("new")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(vim.trim(script), "\n"))
  vim.bo.buftype, vim.bo.bufhidden, vim.bo.swapfile, vim.bo.filetype = "nofile", "wipe", false, "smt2"
end

--- Defines a buffer's commands.
function M.attach(client, buffer)
  vim.api.nvim_buf_create_user_command(buffer, "LariatCheck", function()
    execute(client, buffer, "lariat.check")
  end, { desc = "Analyse this buffer now, without saving it" })
  vim.api.nvim_buf_create_user_command(buffer, "LariatObligations", function()
    execute(client, buffer, "lariat.obligations", show_script)
  end, { desc = "Show this buffer's proof obligations as SMT-LIB" })
end

return M
