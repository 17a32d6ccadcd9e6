-- Runs the scenario named by $SCENARIO, and exits with status 1 if it fails.
package.path = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h") .. "/?.lua;" .. package.path
local passed, failure = xpcall(function()
  require("scenarios")[vim.env.SCENARIO]()
  require("editor").expect("the last error message", vim.v.errmsg, "")
  require("editor").stop_servers()
end, debug.traceback)
io.stderr:write("\n", passed and "scenario passed" or failure, "\n")
vim.cmd(passed and "qall!" or "cquit")
