--- Sends a request, and reports whether the server was there to take it.
return function(client, buffer, method, params, handler)
  if vim.fn.has("nvim-0.11") == 1 then
    return client:request(method, params, handler, buffer)
  end
  return client.request(method, params, handler, buffer)
end
