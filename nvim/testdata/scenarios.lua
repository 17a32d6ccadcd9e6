local editor = require("editor")
local M = {}

function M.hover_then_diagnostic()
  editor.enable()
  editor.open("my zähler+1.while", { "assume k >= 1;" })
  editor.expect("the file type", vim.bo.filetype, "while")
  vim.cmd("normal! owhile (i < n) { i := i + k; }")
  vim.cmd("write")
  editor.await_hover("while", "n - i")

  vim.cmd("1s/k >= 1/k >= 0/")
  editor.await_hover("while", "Not analysed")
  vim.cmd("write")
  assert(editor.has(editor.await_diagnostics({ "2:ERROR" }), "never ends"))
end

function M.hint_action_and_breakage()
  editor.enable()
  editor.open("count.while", { "assume k >= 1;\r", "if (*) {\r", "\twhile (i < n) { i := i + k; }\r", "}\r" })
  editor.await_hints({ "decreases n - i" })
  editor.await_hover("while", "k >= 1")

  editor.apply("while", "Insert termination comments")
  vim.cmd("write")
  editor.expect("the saved file", vim.fn.readfile("count.while", "b"), {
    "assume k >= 1;\r",
    "if (*) {\r",
    "\t// lariat: decreases n - i\r",
    "\t// lariat: invariant k >= 1\r",
    "\twhile (i < n) { i := i + k; }\r",
    "}\r",
    "",
  })
  editor.await_hover("while", "Terminates")
  editor.await_hints({ "decreases n - i" })
  editor.await_diagnostics({})

  vim.cmd("5s/i + k/i - k/")
  editor.await_hints({})
  vim.cmd("write")
  assert(editor.has(editor.await_diagnostics({ "3:ERROR", "5:ERROR" }), "never ends"))

  vim.cmd("5s/i := i - k/n := n -/")
  editor.await_diagnostics({ "5:ERROR" })
  editor.await_hints({})
end

function M.c_file()
  editor.enable()
  editor.open("sum.c", {
    "int sum(int n) {",
    "  int total = 0;",
    "  for (int i = 0; i < n; i += 2 + n / 9) total += i;",
    "  return total;",
    "}",
  })
  editor.await_hover("for", "n - i")
  editor.await_hover("for", "overflow")
  editor.await_hints({ "decreases n - i" })
  if editor.current then
    editor.expect("other servers' hints are on in C", vim.lsp.inlay_hint.is_enabled({ bufnr = 0 }), false)
    vim.lsp.inlay_hint.enable(true)
  end
  editor.apply("for", "Insert termination comments")
  editor.expect("the comment", editor.lines()[3], "  // lariat: decreases n - i")
  editor.await_hover("for", "Terminates")
  editor.await_hints({ "decreases n - i" })

  vim.cmd("undo")
  vim.cmd("%s/i += [^)]*)/i += 0)/")
  vim.cmd("write")
  editor.await_diagnostics({ "3:ERROR" })
  editor.apply("for", "Ignore this loop")
  vim.cmd("write")
  editor.await_hover("for", "ignored")
  editor.await_diagnostics({})

  editor.open("other.WHILE", { "while (x > 0) { x--; }" })
  editor.await_hover("while", "Terminates")
  editor.expect("the number of servers", #editor.clients(), 1)
end

function M.header_and_flags()
  require("lariat").setup({ settings = { lariat = { c = { flags = { "-Iheaders", "-DONE=1" } } } } })
  vim.fn.mkdir("headers")
  vim.fn.writefile({ "#define STEP ONE" }, "headers/step.h")
  editor.open("a.c", { '#include "step.h"', "void f(int x) { while (x > 0) x -= STEP; }" })
  editor.await_hover("while", "Terminates")

  vim.cmd("split headers/step.h")
  editor.expect("the header's file type", vim.bo.filetype, "cpp")
  editor.await("the header to be attached", function()
    return vim.lsp.buf_is_attached(0, editor.clients()[1].id)
  end)
  vim.cmd("s/ONE/0/")
  vim.cmd("wincmd p")
  editor.await_hover("while", "Not analysed")
  vim.cmd("wall")
  assert(editor.has(editor.await_diagnostics({ "2:ERROR" }), "never ends"))

  vim.cmd("only | bwipeout step.h")
  vim.fn.writefile({ "#define STEP (2 * ONE)" }, "headers/step.h")
  editor.await_diagnostics({})
  editor.await_hover("while", "Terminates")
end

function M.go_module()
  editor.enable()
  vim.fn.mkdir("unit")
  vim.fn.writefile({ "module example.test/m", "go 1.24" }, "go.mod")
  vim.fn.writefile({ "package unit", "const Step = 1" }, "unit/unit.go")
  vim.fn.writefile({ "package m", "func step() int { return 1 }" }, "step.go")
  editor.open("a.go", {
    "package m",
    'import "example.test/m/unit"',
    "func F(a []int, x int) {",
    "\tfor range a {",
    "\t}",
    "\tfor x > 0 {",
    "\t\tx -= unit.Step",
    "\t}",
    "}",
    "func G(y int) {",
    "\tfor y > 0 {",
    "\t\ty -= step()",
    "\t}",
    "}",
  })
  editor.await_hover("for range", "Terminates")
  editor.await_hover("for y", "Terminates")
  editor.await_hints({ "decreases y" })
  editor.await_hover("for x", "Terminates")
  editor.apply("for x", "Insert termination comments")
  editor.expect("the comment", editor.lines()[6], "\t// lariat: decreases x")
  vim.cmd("write")

  vim.cmd("split step.go | %s/return 1/return 0/")
  vim.cmd("wincmd p")
  editor.await_hover("for y", "Not analysed")
  vim.cmd("wall")
  assert(editor.has(editor.await_diagnostics({ "12:ERROR" }), "never ends"))
end

function M.test_that_hangs()
  editor.enable()
  for _, case in ipairs({
    { "a.c", { "void f(int n) { while (n == 3) {} }" }, "while", "a_hang.c", '#include "a.c"' },
    { "b.go", { "package b", "func F(n int) { for n == 3 {} }" }, "for n", "b_hang_test.go", "func Test" },
  }) do
    local name, lines, loop, test, part = unpack(case)
    editor.open(name, lines)
    editor.await_diagnostics({ #lines .. ":ERROR" })
    editor.apply(loop, "Write a test that hangs")
    editor.expect("the buffer that is shown", vim.fn.expand("%:t"), test)
    assert(editor.has(table.concat(vim.fn.readfile(test), "\n"), part))
  end
end

function M.reloaded_file()
  editor.enable()
  editor.open("a.c", { "int more(void);", "void f(int x) { while (x > 0) x /= 2; }", "void g(void) { while (more()) {} }" })
  editor.await_hints({ "decreases x" })
  editor.await_diagnostics({})
  vim.fn.writefile({ "void f(int x) { while (x > 0) x *= 1; }" }, "a.c")
  vim.cmd("set autoread | checktime")
  editor.await_diagnostics({ "1:ERROR" })
  editor.await_hints({ "never ends when x = 1: x does not move" })
end

function M.lists_of_loops_and_hangs()
  editor.enable()
  vim.fn.mkdir("deep")
  vim.fn.writefile({ "", "void g(int x) { while (x > 0) {} }" }, "deep/b.c")
  editor.open("a.c", { "int more(void);", "void f(int x) {", "  while (x > 0) x--;", "  while (more()) {}", "}" })
  editor.await_hover("while (x", "Terminates")
  editor.await_hover("while (more", "Not proved")
  local function lists(read, want)
    editor.await("the list", function()
      local got = vim.tbl_map(function(item)
        return vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ":t") .. ":" .. item.lnum .. ":" .. item.text:sub(1, 10)
      end, read())
      return vim.deep_equal(got, want), got
    end)
  end
  vim.cmd("LariatLoops")
  lists(function()
    return vim.fn.getloclist(0)
  end, { "a.c:4:not proved", "a.c:3:proved: wh" })
  vim.cmd("lclose")
  vim.cmd("LariatCheckFolder")
  lists(vim.fn.getqflist, { "b.c:2:This loop " })
end

function M.keys_are_left_to_other_tools()
  local function keys()
    return { vim.bo.omnifunc, vim.fn.maparg("K", "n") }
  end
  local usual = {}
  for _, name in ipairs({ "c", "go" }) do
    vim.cmd("edit usual." .. name)
    usual[name] = keys()
    vim.cmd("bwipeout")
  end
  editor.enable()
  editor.open("a.while", { "skip;" })
  editor.expect("omnifunc in while", vim.bo.omnifunc, "v:lua.vim.lsp.omnifunc")
  editor.expect("K is mapped in while", keys()[2] ~= "", editor.current)
  for name, want in pairs(usual) do
    editor.open("a." .. name, { "" })
    editor.expect("omnifunc and K in " .. name, keys(), want)
  end
  if not editor.current then
    return
  end

  -- Another Lariat, without the plugin, stands in for gopls or clangd.
  for name in pairs(usual) do
    vim.cmd("edit a." .. name)
    editor.expect("servers with an outline", #vim.lsp.get_clients({ bufnr = 0, method = "textDocument/documentSymbol" }), 0)
    vim.lsp.start({ name = "other", cmd = vim.lsp.config.lariat.cmd })
    editor.await("the other server to take both in " .. name, function()
      return keys()[1] == "v:lua.vim.lsp.omnifunc" and keys()[2] ~= "", keys()
    end)
  end
end

function M.settings_and_commands()
  require("lariat").setup({ settings = { lariat = { diagnostics = { ["while"] = { nonterminating = "information" } } } } })
  editor.open("spin.while", { "while (x > 0) { skip; }" })
  editor.await_diagnostics({ "1:INFO" })

  vim.cmd("%s/skip/x--/")
  vim.cmd("LariatCheck")
  editor.await_hover("while", "Terminates")
  vim.cmd("LariatObligations")
  editor.await("the obligations", function()
    return editor.has(table.concat(editor.lines(), "\n"), "(check-sat)")
  end)
end

function M.syntax_and_indent()
  vim.cmd("edit new.while")
  vim.cmd("setlocal shiftwidth=2 expandtab")
  vim.cmd("normal! iwhile x > 0 {\rx := x - 1\rskip\r}\r// lariat: ignore")
  editor.expect("the text", editor.lines(), { "while x > 0 {", "  x := x - 1", "  skip", "}", "// lariat: ignore" })
  local function group(line, column)
    return vim.fn.synIDattr(vim.fn.synID(line, column, 1), "name")
  end
  editor.expect("the groups", { group(1, 1), group(1, 11), group(5, 4) }, { "whileRepeat", "whileNumber", "whileDirective" })
end

function M.healthy()
  editor.enable()
  local report = editor.checkhealth()
  assert(editor.has(report, "Enabled for while, c, go"))
  assert(editor.has(report, "Go at"))
  assert(editor.has(report, "/lariat"))
  assert(editor.has(report, "Z3 at"))
  assert(not report:find("ERROR") and not report:find("WARNING"), report)
end

function M.health_without_z3()
  require("lariat").setup({ settings = { lariat = { z3Path = "./no-z3" } } })
  assert(editor.has(editor.checkhealth(), "Cannot run ./no-z3"))
end

function M.health_without_server()
  require("lariat").setup({ cmd = { "./no-lariat", "lsp" } })
  assert(editor.has(editor.checkhealth(), "Cannot run ./no-lariat"))
end

return M
