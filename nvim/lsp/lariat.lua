-- Read by vim.lsp.enable("lariat").
return require("lariat").defaults()
